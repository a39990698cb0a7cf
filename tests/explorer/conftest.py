"""The real command, started once with two plugin models and stopped with Ctrl-C."""

import json
import os
import signal
import socket
import subprocess
import sys
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlsplit

import psutil
import pytest
from support import PLUGIN, ROOT

ODD_NAME = "=<img src=x onerror=alert(1)>"
NAMED_BADLY = f"""
from eos_models import get_model

@register
class NamedBadly(type(get_model("ideal_gas"))):
    name = description = {ODD_NAME!r}
"""


class Server(NamedTuple):
    address: str
    port: int
    process: subprocess.Popen
    odd_name: str = ODD_NAME
    """Of a plugin's model: both markup and a spreadsheet's formula."""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder, plugins = tmp_path_factory.mktemp("empty"), tmp_path_factory.mktemp("plugins")
    (plugins / "mine.py").write_text(PLUGIN + NAMED_BADLY)
    command = [sys.executable, "-m", "validation", "explore", "--port", "0"]
    with subprocess.Popen(
        [*command, "--plugin", plugins / "mine.py"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "BROWSER": "echo opened %s"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            address = process.stdout.readline().strip()
            assert address, process.stderr.read()
            assert process.stdout.readline() == f"opened {address}\n"
            yield (running := Server(address, urlsplit(address).port, process))
            ctrl_c_during_a_search_leaves_nothing(running, folder)
        finally:
            process.kill()


def ctrl_c_during_a_search_leaves_nothing(server, folder):
    connection = HTTPConnection("127.0.0.1", server.port)
    connection.request("GET", "/choose/selection?tolerance=W%3D0.3%25")
    assert "text" in json.loads(connection.getresponse().readline())
    assert not psutil.Process(server.process.pid).children()
    server.process.send_signal(signal.SIGINT)
    _, notes = server.process.communicate(timeout=120)
    connection.close()
    assert server.process.returncode == 130
    assert "Traceback" not in notes and "Warning" not in notes
    assert not list(folder.iterdir())
    socket.create_server(("127.0.0.1", server.port)).close()
