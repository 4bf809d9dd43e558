import asyncio
from contextlib import closing

import pytest

from broadcast.air.audio import silence
from broadcast.playout import icecast
from broadcast.playout.mp3_stream import Mp3Stream
from tests.helpers.icecast_server import Icecast

pytestmark = pytest.mark.slow


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setattr(icecast, "_RETRY_SECONDS", 0.05)
    with closing(Icecast(tmp_path)) as server:
        yield server


async def follow(url, *steps):
    """Feed the server. Each step is something to do, and words that a report must then hold."""
    outlet, reports = Mp3Stream(), []
    feeding = asyncio.create_task(icecast.feed_icecast(url, "SGF-ALT", outlet, reports.append))
    async with asyncio.timeout(60):
        for action, words in steps:
            seen = len(reports)
            action()
            while not any(words in (report or "taken") for report in reports[seen:]):
                outlet.send(silence(0.05))
                await asyncio.sleep(0.02)
    feeding.cancel()
    return reports


def test_a_server_that_comes_and_goes_is_reported_and_rejoined(server):
    steps = [(server.start, "taken"), (server.close, "refused"), (server.start, "taken")]
    assert asyncio.run(follow(server.source, *steps))[-1] is None


def test_a_wrong_password_is_named_and_not_shown(server):
    reports = asyncio.run(follow(server.source.replace("open", "shut"), (server.start, "401")))
    assert "sesame" not in str(reports)


@pytest.mark.parametrize("url", ["icecast.example:8000", "http://source:pass/word@127.0.0.1:1/"])
def test_a_malformed_address_is_named_and_not_shown(url):
    reports = asyncio.run(follow(url, (lambda: None, "is not like")))
    assert "pass" not in str(reports)


def test_a_listener_who_stops_reading_is_dropped():
    async def stall():
        outlet = Mp3Stream()
        listener = outlet.listen()
        first = asyncio.ensure_future(anext(listener))
        await asyncio.sleep(0)
        for _ in range(700):
            outlet.send(silence(0.05))
        return await first, outlet.heard

    frames, heard = asyncio.run(stall())
    assert (frames[:2], heard) == (b"\xff\xf3", False)
