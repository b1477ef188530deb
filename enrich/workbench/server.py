"""Serve the workbench on this machine alone."""

import logging
import secrets
import socket
import threading

from werkzeug.serving import BaseWSGIServer, make_server

from enrich.workbench.app import create_app
from enrich.workbench.asking.warming import warm_up
from enrich.workbench.workspace import Workspace
from treebank.errors import EnrichError

HOST = "127.0.0.1"
HEAD_START = 1.5  # seconds that the address waits for the warming up, which then goes on in the background


def listen(port: int) -> socket.socket:
    """Before the treebank is read, so that a port in use is known at once. 0 takes any that is free."""
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        raise EnrichError(
            f"port {port} cannot be used: {error.strerror}. Leave out --port to take a free one."
        ) from None


def start(workspace: Workspace, listener: socket.socket) -> tuple[BaseWSGIServer, str]:
    """The server, which answers once it is told to `serve_forever`, and its whole address."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)  # its log of requests would show the token
    token, port = secrets.token_hex(20), listener.getsockname()[1]
    server = make_server(HOST, port, create_app(workspace, token), threaded=True, fd=listener.fileno())
    warming = threading.Thread(target=warm_up, args=[workspace], daemon=True)
    warming.start()
    warming.join(HEAD_START)
    return server, f"http://{HOST}:{port}/?token={token}"
