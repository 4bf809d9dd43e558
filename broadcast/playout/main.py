"""The playout process: a loop that plays audio in real time, and threads for all that could block it."""

import asyncio
import gc
import logging
import secrets
import socket
import sys
import time
from collections.abc import Collection
from contextlib import suppress
from datetime import timedelta
from functools import partial

from django.conf import settings
from django.utils import timezone

from broadcast.air.audio import SAMPLE_RATE
from broadcast.air.speech.synthesis_queue import SynthesisQueue
from broadcast.models import Office
from broadcast.playout.as_run_log import AsRunLog
from broadcast.playout.channel_set import ChannelSet
from broadcast.playout.db_poller import DatabasePoller
from broadcast.playout.health_checks import LeaseMonitor, check_voices
from broadcast.playout.io_thread import IoThread
from broadcast.playout.leases import Leases
from broadcast.playout.load_messages import LoadedTransmitter
from broadcast.playout.scheduled_tests import send_due_tests
from broadcast.playout.server import start_server

logger = logging.getLogger(__name__)

BLOCK = SAMPLE_RATE // 20  # samples

# Seconds.
_POLL = 0.04
_LEASE_ROUND = 1
_CHECK_INTERVAL = 15
_NOTICEABLE = 0.5
_SWITCH_INTERVAL = 0.001  # the clock waits this long for a busy thread, many times in each block
_LONGEST_CATCH_UP = 5  # after a longer stall the air resumes where it was, rather than racing
_VOICE_PATIENCE = 8  # for Piper to load: less than the bursts and the tone take
_LAST_WRITES = 5


class Playout:
    def __init__(
        self, listening: socket.socket, address: str, only: Collection[str], limit: int | None
    ) -> None:
        self._listening = listening
        self._token = secrets.token_hex(24)
        self._leases = Leases(address, self._token, only, limit)
        self._reader, self._writer, self._audio_writer, self._lease_thread, self._checker = map(
            IoThread, ("reader", "writer", "audio writer", "lease thread", "checker")
        )
        self._synthesis = SynthesisQueue.under(settings.NWRWEB_DATA, _VOICE_PATIENCE)
        self._channel_set = ChannelSet(self._synthesis, AsRunLog(self._writer.do, self._audio_writer.do))
        self._offices: frozenset[str] = frozenset()

    async def run(self, stop: asyncio.Event) -> None:
        sys.setswitchinterval(_SWITCH_INTERVAL)
        gc.freeze()  # a collection that had to visit all of Django would stop the clock
        server = await start_server(self._listening, self._token, self._channel_set, self._synthesis)
        parts = self._play_in_real_time, self._load_changes, self._keep_leases, self._run_periodic_checks
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(part()) for part in parts]
            await stop.wait()
            for task in tasks:
                task.cancel()
        with suppress(TimeoutError):
            await asyncio.wait_for(self._drive(frozenset()), _LAST_WRITES)
        await server.cleanup()

    async def _play_in_real_time(self) -> None:
        due = time.monotonic()
        while True:
            late = time.monotonic() - due
            if late > _LONGEST_CATCH_UP:
                logger.error("playout stalled for %.0f seconds", late)
                due, late = time.monotonic(), 0
            elif late > _NOTICEABLE:
                logger.warning("playout fell %.1f seconds behind", late)
            # Whatever is overdue goes out in one block, so that falling behind never feeds on itself.
            samples = max(BLOCK, int(late * SAMPLE_RATE))
            self._channel_set.play(samples, timezone.now() - timedelta(seconds=late))
            due += samples / SAMPLE_RATE
            await asyncio.sleep(due - time.monotonic())

    async def _load_changes(self) -> None:
        loop, poller = asyncio.get_running_loop(), DatabasePoller(self._channel_set.settled)

        def read() -> None:
            for office_id, transmitters in poller.changes(self._offices):
                loop.call_soon_threadsafe(self._load, office_id, transmitters)

        while True:
            await asyncio.wrap_future(self._reader.do(read))
            await asyncio.sleep(_POLL)

    def _load(self, office_id: str, transmitters: list[LoadedTransmitter]) -> None:
        if office_id in self._offices:
            self._channel_set.load(office_id, transmitters, timezone.now())

    async def _keep_leases(self) -> None:
        while True:
            held = await asyncio.wrap_future(self._lease_thread.do(self._leases.keep))
            if held is not None:
                await self._drive(frozenset(held))
            await asyncio.sleep(_LEASE_ROUND)

    async def _drive(self, offices: frozenset[str]) -> None:
        new, dropped, self._offices = offices - self._offices, self._offices - offices, offices
        for office_id in new:
            self._checker.do(partial(self._check_office, office_id))
        if not dropped:
            return
        for office_id in dropped:
            self._channel_set.load(office_id, [], timezone.now())
        # Whoever drives them next must find what has aired.
        for worker in (self._audio_writer, self._writer):
            await asyncio.wrap_future(worker.do(lambda: None))
        for office_id in dropped:
            await asyncio.wrap_future(self._lease_thread.do(partial(self._leases.release, office_id)))
            logger.info("playout has let go of %s", office_id)

    async def _run_periodic_checks(self) -> None:
        monitor = LeaseMonitor()
        while True:
            await asyncio.sleep(_CHECK_INTERVAL)
            await asyncio.wrap_future(self._checker.do(monitor.look))
            for office_id in self._offices:
                await asyncio.wrap_future(self._checker.do(partial(self._check_office, office_id)))

    def _check_office(self, office_id: str) -> None:
        for office in Office.objects.filter(id__in=self._offices & {office_id}):
            check_voices(office, self._synthesis.voices)
            send_due_tests(office, timezone.now())
