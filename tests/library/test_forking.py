"""The child of a fork runs, whatever another thread of its parent was doing in this library."""

import os
import subprocess
import sys

import pytest
from support import ROOT

# One process of its own, with no threads but those that it starts, tries each case in turn.
SCRIPT = """
import os, signal, sys, threading, time
import eos_models

def fork_during(case, work, moment):
    '''Fork just as a thread that does the work reaches a moment. The child does the work too.'''
    reached = threading.Event()

    def pause_at_the_moment(frame, event, argument):
        if not reached.is_set() and event == "call" and moment(frame):
            reached.set()
            time.sleep(0.1)

    def in_thread():
        sys.setprofile(pause_at_the_moment)
        work()

    (thread := threading.Thread(target=in_thread)).start()
    assert reached.wait(60), case
    if not (child := os.fork()):
        signal.alarm(60)
        print(case, round(work()), flush=True)
        os._exit(0)
    os.waitpid(child, 0)
    thread.join()

def entering(name):
    return lambda frame: frame.f_code.co_name == name

def importing(name):
    return lambda frame: frame.f_globals.get("__name__") == name

def solve():
    model = type(eos_models.get_model("ashrae"))()
    return model.state(T=300.0, p=1e5, W=0.0).h

def list_and_solve():
    return "ashrae" in eos_models.available_models() and solve()

fork_during("import", solve, importing("eos_models.interface.base"))
fork_during("tracing", solve, entering("trace"))
fork_during("cached_property", solve, lambda frame: (
    frame.f_back.f_code.co_name == "__get__" and frame.f_back.f_globals["__name__"] == "functools"
))
fork_during("registry", list_and_solve, entering("load_entry_points"))

def compile_and_solve():
    eos_models.set_backend("compiled")
    return solve()

fork_during("llvm_import", compile_and_solve, importing("llvmlite.binding.ffi"))
fork_during("llvm", compile_and_solve, lambda frame: (
    frame.f_code.co_name == "__exit__" and frame.f_globals["__name__"] == "llvmlite.binding.ffi"
))
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="Windows cannot fork.")
def test_a_fork_during_another_threads_first_solve():
    run = subprocess.run([sys.executable, "-c", SCRIPT], cwd=ROOT, capture_output=True, text=True)
    cases = "import tracing cached_property registry llvm_import llvm".split()
    # The ASHRAE Handbook's enthalpy of dry air at 300 K.
    assert run.stdout.splitlines() == [f"{case} {1006 * 26.85:.0f}" for case in cases], run.stderr
