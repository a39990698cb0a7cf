"""Runs the command as a process of its own that has this one's imports and traced models."""

import multiprocessing
import os
import signal
import sys
import warnings

from eos_models import set_backend
from validation.cli.main import main

_UNSEEN = DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning


def start_command(arguments, folder, stdout, stderr, **environment):
    """`stdout` and `stderr` are open files. The caller must end the process that this returns."""

    def run():
        os.chdir(folder)
        os.environ.update(environment)
        # What pytest and its shell changed is put back as a user has it.
        for descriptor, file in enumerate((stdout, stderr), 1):
            os.dup2(file.fileno(), descriptor)
        sys.stdout, sys.stderr = (os.fdopen(stream, "w", closefd=False) for stream in (1, 2))
        warnings.resetwarnings()
        for category in _UNSEEN:
            warnings.simplefilter("ignore", category)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        set_backend("auto")
        main([*map(str, arguments)])

    process = multiprocessing.get_context("fork").Process(target=run)
    process.start()
    return process
