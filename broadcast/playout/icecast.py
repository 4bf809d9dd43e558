"""Feeds a transmitter's stream to an Icecast server, as a source."""

import asyncio
import base64
from collections.abc import Callable
from contextlib import aclosing, closing, suppress
from urllib.parse import SplitResult, quote, unquote, urlsplit

from broadcast.air.mp3 import KILOBITS_A_SECOND
from broadcast.playout.client import CONTENT_TYPE
from broadcast.playout.mp3_stream import Mp3Stream

_TIMEOUT = 10
_RETRY_SECONDS = 3


async def feed_icecast(
    server: str, name: str, stream: Mp3Stream, report: Callable[[str | None], None]
) -> None:
    """Runs until cancelled. `report` hears of each new problem, and None once the server takes the stream."""
    last: str | None = ""

    def note(problem: str | None) -> None:
        nonlocal last
        if problem != last:
            last = problem
            report(problem)

    while True:
        try:
            await _send(server, name, stream, lambda: note(None))
        except (OSError, ValueError) as error:
            note(_cause(error))
        await asyncio.sleep(_RETRY_SECONDS)


def _cause(error: OSError | ValueError) -> str:
    if isinstance(error, ConnectionRefusedError):
        return "the connection was refused"
    return str(error) or "it stopped answering"


def _address(server: str) -> SplitResult:
    # The library's own errors would quote the password.
    with suppress(ValueError):
        url = urlsplit(server.strip())
        if url.scheme in ("http", "https") and url.hostname and url.port != 0:
            return url
    raise ValueError("its address is not like http://source:PASSWORD@HOST:8000/MOUNT")


async def _send(server: str, name: str, stream: Mp3Stream, connected: Callable[[], None]) -> None:
    # A source's request has no length and is not chunked, so HTTP clients cannot send it.
    url = _address(server)
    secure = url.scheme == "https"
    login = f"{unquote(url.username or 'source')}:{unquote(url.password or '')}"
    mount = url.path if url.path.strip("/") else f"/{name}.mp3"
    request = (
        f"PUT {quote(mount, safe='/%')} HTTP/1.1",
        f"Host: {url.netloc.rpartition('@')[2]}",
        f"Authorization: Basic {base64.b64encode(login.encode()).decode()}",
        f"Content-Type: {CONTENT_TYPE}",
        f"Ice-Name: {name}",
        f"Ice-Bitrate: {KILOBITS_A_SECOND}",
        "Ice-Public: 0",
    )
    opening = asyncio.open_connection(url.hostname, url.port or (443 if secure else 80), ssl=secure)
    reader, writer = await asyncio.wait_for(opening, _TIMEOUT)
    with closing(writer):
        writer.write("\r\n".join((*request, "", "")).encode())
        status = (await asyncio.wait_for(reader.readline(), _TIMEOUT)).decode(errors="replace").strip()
        if status.split()[1:2] != ["200"]:
            raise ConnectionError(f"it answered {status[:80]!r}")
        connected()
        async with aclosing(stream.listen()) as heard:
            async for frames in heard:
                writer.write(frames)
                async with asyncio.timeout(_TIMEOUT):
                    await writer.drain()
