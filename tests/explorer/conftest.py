"""The command's server, started once with two plugin models and stopped with Ctrl-C."""

import json
import multiprocessing
import os
import signal
import socket
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlsplit

import psutil
import pytest
from forked import start_command
from support import PLUGIN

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
    process: multiprocessing.Process
    odd_name: str = ODD_NAME
    """Of a plugin's model: both markup and a spreadsheet's formula."""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder, own = tmp_path_factory.mktemp("empty"), tmp_path_factory.mktemp("server")
    plugin, notes, (reading, writing) = own / "mine.py", own / "notes.txt", os.pipe()
    plugin.write_text(PLUGIN + NAMED_BADLY)
    command = "explore", "--port", 0, "--plugin", plugin
    with open(writing, "w") as stdout, open(notes, "w") as stderr:
        process = start_command(command, folder, stdout, stderr, BROWSER="echo opened %s")
    try:
        with open(reading) as printed:
            address = printed.readline().strip()
            assert address, notes.read_text()
            assert printed.readline() == f"opened {address}\n"
            yield (running := Server(address, urlsplit(address).port, process))
            ctrl_c_during_a_search_leaves_nothing(running, folder, notes)
    finally:
        process.kill()


def ctrl_c_during_a_search_leaves_nothing(server, folder, notes):
    connection = HTTPConnection("127.0.0.1", server.port)
    connection.request("GET", "/choose/selection?tolerance=W%3D0.3%25")
    assert "text" in json.loads(connection.getresponse().readline())
    assert not psutil.Process(server.process.pid).children()
    os.kill(server.process.pid, signal.SIGINT)
    server.process.join(120)
    connection.close()
    assert server.process.exitcode == 130
    said = notes.read_text()
    assert "Ctrl-C stops it" in said and "Traceback" not in said and "Warning" not in said
    assert not list(folder.iterdir())
    socket.create_server(("127.0.0.1", server.port)).close()
