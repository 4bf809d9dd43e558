"""A server on loopback whose answer never ends, and never pauses for long enough to time a read out."""

import socketserver
import threading
from contextlib import contextmanager, suppress


@contextmanager
def dripping(opening):
    """Yield its port. It sends `opening`, and then a space at a time."""
    stop = threading.Event()

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(OSError):
                self.request.sendall(opening)
                while not stop.wait(0.05):
                    self.request.sendall(b" ")

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            stop.set()
            server.shutdown()
