import gc
import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest
from forked import start_command

from eos_models import load_plugin
from validation import compare, grid

# Three chunks for each model.
STATES = grid(
    T=np.linspace(260.0, 380.0, 100), p=np.geomspace(1e5, 5e6, 45), RH=[0.0, 0.5, 0.9, 1.0]
)


@pytest.fixture
def run(plugin_file):
    load_plugin(plugin_file)
    return partial(compare, ["hyland_wexler", "van_der_waals"], STATES, ["rho", "W"])


@pytest.mark.parametrize(
    "pool",
    [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, multiprocessing.get_context("spawn"))],
)
def test_an_executor_gives_the_serial_result(run, pool):
    with pool(2) as executor:
        assert run(executor=executor, reference="rp1485").equals(run(reference="rp1485"))


def test_the_garbage_collector_is_left_as_it_was(request):
    request.addfinalizer(partial(gc.set_threshold, *gc.get_threshold()))
    gc.set_threshold(*(before := (700, 10, 10)))  # Python's default.
    with ThreadPoolExecutor(2) as executor:
        compare("ideal_gas", STATES[:2], "rho", "rp1485", executor=executor)
    with pytest.raises(ZeroDivisionError):
        compare("ideal_gas", STATES[:2], "rho", "rp1485", progress=lambda done, total: 1 / 0)
    assert gc.get_threshold() == before


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker(run):
    from distributed import Client, LocalCluster  # Slow to import, and only this test needs it.

    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        victims, killed = list(client.run(os.getpid).values()), []

        def kill_one(done, total):
            if done == 1:
                os.kill(victims[0], signal.SIGKILL)
                killed.append(total)

        errors = run(executor=client.get_executor(), progress=kill_one)
    assert killed == [6]
    pd.testing.assert_frame_equal(errors, run(), check_exact=True)


# A plugin that signals the command and its workers, as a terminal does, once a function returns.
SIGNALLING = """
import multiprocessing.util, os, signal, threading, time
from validation.comparison import parallel

os.setpgid(0, 0)  # So that no other process gets the signal.
threading.Thread(target=time.sleep, args=[600], daemon=True).start()  # As a progress bar has.

def signalling(*args, original={function}):
    result = original(*args)
    if "resource_tracker" not in str(args):
        time.sleep(0.2)  # For a worker's Python to start, and so be able to print a traceback.
        os.killpg(0, signal.SIGINT)
        time.sleep(0.05)
    return result

{function} = signalling
"""


@pytest.mark.parametrize(
    "function",
    ["multiprocessing.util.spawnv_passfds", "parallel.as_completed"],
    ids=["as a worker starts", "with tasks waiting"],
)
def test_ctrl_c_leaves_the_earlier_report_whole(tmp_path, function):
    (tmp_path / "report").mkdir()
    (tmp_path / "report" / "errors.csv").write_text("earlier")
    (tmp_path / "signalling.py").write_text(SIGNALLING.format(function=function))
    command = "report", "--jobs=2", "--plugin=signalling.py"
    reading, writing = os.pipe()
    with open(writing, "w") as said:
        process = start_command(command, tmp_path, said, said)
    with open(reading) as said:
        assert "Traceback" not in said.read()  # The pipe ends only when every worker has.
    process.join()
    assert process.exitcode == 130
    assert [path.read_text() for path in (tmp_path / "report").iterdir()] == ["earlier"]
