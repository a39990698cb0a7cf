"""Serves the application with Waitress, on loopback alone, until it is interrupted."""

import errno
import logging
import socket
import threading
import warnings
from collections.abc import Callable, Sequence

from waitress.server import create_server

from .app import HOSTS, create_app


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOSTS[0], port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be used ({error})"
        raise ValueError(
            f"Port {port} {cause}. Choose another with --port N, or any free one with --port 0."
        ) from None


def serve(listener: socket.socket, plugins: Sequence[str], ready: Callable[[str], None]) -> None:
    """`ready` gets the address, once the first view is compiled and so answers at once."""
    warnings.filterwarnings("ignore", "From .* Pa: ")  # The selection shows these as its notes.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    app = create_app(plugins)
    for panel in ("properties", "chart"):
        app.test_client().get(f"/calculator/{panel}").get_data()
    server = create_server(app, sockets=[listener], threads=8)
    # In a thread, since Waitress would take Ctrl-C for itself and wait for work in hand.
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    ready("http://{}:{}/".format(*listener.getsockname()))
    while thread.is_alive():
        thread.join(0.5)  # On Windows, Ctrl-C does not interrupt a longer wait.
