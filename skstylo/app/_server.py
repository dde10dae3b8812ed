"""Listen on this computer alone, and leave nothing behind."""

import secrets
import signal
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any

from werkzeug.serving import WSGIRequestHandler, make_server

from skstylo.app._desk import Desk
from skstylo.app._guards import HOST, guarded
from skstylo.app._routes import make_site
from skstylo.exceptions import InputError

# Ctrl-C, a request to end, and the closing of the terminal.
_STOPS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]


class _Handler(WSGIRequestHandler):
    # Seconds for which a connection may keep silent.
    timeout = 60

    def log(self, type: str, message: str, *args: Any) -> None:
        """Keep no log, which would hold the token and the names of texts."""


@contextmanager
def serving(port: int = 0) -> Iterator[str]:
    """Serve the app during the ``with`` block, and give its address."""
    with ExitStack() as stack:
        try:
            listener = stack.enter_context(socket.create_server((HOST, port)))
        except OSError as error:
            raise InputError(
                f"Port {port} cannot be used ({str(error.strerror).partition(' (')[0]}). "
                "Choose another with --port, or leave it out for any free one."
            ) from None
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        folder = stack.enter_context(TemporaryDirectory(prefix="skstylo-app-", ignore_cleanup_errors=True))
        desk = Desk(Path(folder))
        stack.callback(desk.close)
        site = guarded(make_site(desk), port, token)
        server = make_server(HOST, port, site, threaded=True, request_handler=_Handler, fd=listener.fileno())
        Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        stack.callback(server.shutdown)
        yield f"http://{HOST}:{port}/{token}/"


def serve(port: int, ready: Callable[[str], object]) -> None:
    """Serve until the process is told to stop. ``ready`` gets the address."""
    stops: list[int] = []
    with ExitStack() as stack:
        # A signal only leaves word, so that a second one cannot cut the deleting short.
        for stop in _STOPS:
            stack.callback(signal.signal, stop, signal.signal(stop, lambda number, _: stops.append(number)))
        ready(stack.enter_context(serving(port)))
        while not stops:
            time.sleep(0.1)
