"""Waits for the air, SAME synthesis beside EASGen, and Springfield's fourteen transmitters in real time."""

import os
import statistics
import subprocess
import sys
import threading
import time
import timeit
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import psutil
from django.db import transaction
from django.utils import timezone

from benchmarks import waits
from benchmarks.figures import Figure
from benchmarks.rig import rig, start_worker
from broadcast.air.airing_script import WARNING_TONE_HERTZ, AiringScript
from broadcast.air.audio import SAMPLE_RATE
from broadcast.air.renderer import render
from broadcast.demonstration.storm import OFFICE, storm
from formatter.crs import CrsMessage, Tone
from formatter.times import whole_minute
from tests.helpers.listener import LOG_IN, Listener
from tests.helpers.multimon import as_samples, multimon
from tests.helpers.servers import wait_for
from tests.helpers.storm_texts import storm_text

if TYPE_CHECKING:
    from broadcast.models import Message, Office

HEADER = "ZCZC-WXR-TOR-029043-029077+0045-1591829-KSGF/NWS-"
# The storm's eight minutes in under three, which leaves less time to make its speech.
STORM_SPEED = 3
SECONDS_AFTER_STORM = 15
PLAYER_BUFFER = 0.5  # seconds: a stream that falls this far behind has run dry
BUSY_SECONDS = 150
# Seconds between overrides. They meet the warnings in their headers, tones, words and ends.
OVERRIDE_GAPS = (2, 8, 15, 24, 33)
_QUIET = 300  # of 32,767


def measure() -> Iterator[Figure]:
    yield from waits.measure()
    yield from _synthesis()
    yield from _station()


def _synthesis() -> Iterator[Figure]:
    """Three headers, the warning tone and three ends, as samples."""
    try:
        from EASGen import EASGen
    except ImportError as error:
        print(f"SAME synthesis is not compared ({error}): pip install '.[bench]' for EASGen")
        return
    script = AiringScript((), headers=(HEADER,), tone_hertz=WARNING_TONE_HERTZ)
    ours = min(timeit.repeat(lambda: render(script, []), number=1, repeat=20))
    theirs = min(timeit.repeat(lambda: EASGen.genEAS(HEADER, mode="NWS", sampleRate=22_050), number=1))
    detail = f"{ours * 1000:.1f} ms against {theirs * 1000:.0f} ms"
    yield Figure("SAME synthesis, speed against EASGen", theirs / ours, at_least=10, detail=detail)


def _station() -> Iterator[Figure]:
    with rig() as system:
        from broadcast.configuration.new_office import set_up_office

        office, _ = set_up_office(OFFICE)
        for queue in ("urgent", "routine"):
            start_worker(system, queue)
        system.start("gunicorn", "--config=python:nwrweb.gunicorn", f"--bind=127.0.0.1:{system.port}")
        del system.environment["HF_HUB_OFFLINE"]  # the default voice, as an office has it
        playout = psutil.Process(system.start("nwrweb", "playout").pid)
        memory = _watch_memory(playout)
        cookies = system.python(LOG_IN)
        labels = office.transmitters.values_list("label", flat=True)
        listeners = [Listener(f"{system.url}/{OFFICE}/listen/{label}", cookies) for label in labels]
        times = office.airings.filter(pil="TIME").exclude(outcome="playing")
        wait_for(lambda: times.count() >= len(listeners), "every station to give the time")

        yield _silence_when_busy(office, listeners)

        started, used = time.monotonic(), sum(playout.cpu_times()[:2])
        since = timezone.now()
        _play_storm(office)
        cores = (sum(playout.cpu_times()[:2]) - used) / (time.monotonic() - started)
        yield _underruns(office, since, [_furthest_behind(listener, started) for listener in listeners])
        voice = "espeak-ng" if office.banners.filter(code="fallback_voice").exists() else "Piper"
        detail = f"with {voice}, using {cores:.2f} of a core on average"
        yield Figure("Playout's peak memory", max(memory) / 1e6, "MB", at_most=700, detail=detail)
        yield _interrupts(office)
        yield _overrides(office, listeners[0])


def _watch_memory(process: psutil.Process) -> list[int]:
    samples: list[int] = []

    def watch() -> None:
        while process.is_running():
            try:
                samples.append(process.memory_info().rss)
            except psutil.NoSuchProcess:
                return
            time.sleep(0.1)

    threading.Thread(target=watch, daemon=True).start()
    return samples


def _play_storm(office: "Office") -> None:
    from broadcast.pipeline.intake import receive

    steps, started = storm(timezone.now() - timedelta(minutes=8)), time.monotonic()
    for step in steps:
        due = started + (step.time - steps[0].time).total_seconds() / STORM_SPEED
        time.sleep(max(0, due - time.monotonic()))
        receive(step.text.encode(), "benchmark", office)
    time.sleep(SECONDS_AFTER_STORM)


def _furthest_behind(listener: Listener, since: float) -> float:
    """In seconds, measured from the promptest that the stream has been."""
    lags = [arrived - audio for arrived, audio in listener.arrivals if arrived > since]
    lags.append(time.monotonic() - listener.seconds)
    return float(max(lags) - min(lags))


def _underruns(office: "Office", since: datetime, lags: list[float]) -> Figure:
    airings = office.airings.filter(started__gte=since)
    gaps = list(airings.filter(waited__gt=0).values_list("waited", flat=True))
    count = len(gaps) + sum(lag > PLAYER_BUFFER for lag in lags)
    stood_in = sum(airings.values_list("stood_in", flat=True))
    detail = (
        f"{len(lags)} streams, at worst {max(lags):.2f} s behind; {len(gaps)} of {airings.count()} "
        f"airings waited for speech, {sum(gaps):.1f} s in all; espeak-ng stood in for {stood_in} sentences"
    )
    return Figure("Underruns in the storm", count, "underruns", at_most=0, detail=detail)


def _interrupts(office: "Office") -> Figure:
    """One on each transmitter in turn, as soon as it is playing something that can be cut."""
    from broadcast.pipeline.transmitter_controls import send_signal

    delays = []
    for transmitter in office.transmitters.all():
        playing = office.airings.filter(transmitter=transmitter.label, outcome="playing", toned=False)
        wait_for(playing.filter(interrupt=False).exists, "a routine message", 600, interval=0.5)
        with transaction.atomic():
            [message] = send_signal(office, [transmitter], "TXP", "benchmark")
            committing = timezone.now()
        airing = wait_for(message.airings.first, "its bursts")
        delays.append((airing.started - committing).total_seconds())
    detail = f"the worst of {len(delays)}; the median is {statistics.median(delays):.3f} s"
    return Figure(
        "From an interrupt's commit to its first SAME bit", max(delays), "s", at_most=0.25, detail=detail
    )


def _silence_when_busy(office: "Office", listeners: list[Listener]) -> Figure:
    """Every idle transmitter gets a long forecast of its own, while other work keeps every core busy."""
    spinners = [
        subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(os.cpu_count() or 1)
    ]
    try:
        started, heard = time.monotonic(), [listener.seconds for listener in listeners]
        for number, label in enumerate(office.transmitters.values_list("label", flat=True)):
            days = (
                f"On day {day}, sunny, with highs near {50 + number} and a light wind." for day in range(20)
            )
            _send(office, label, "ZFP", " ".join(days), minutes=4)
        time.sleep(BUSY_SECONDS)
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.wait()
    silence = max(_longest_silence(listener, since) for listener, since in zip(listeners, heard, strict=True))
    lag = max(_furthest_behind(listener, started) for listener in listeners)
    detail = (
        f"the worst of {len(listeners)} streams in {BUSY_SECONDS} s; at worst one fell {lag:.2f} s behind"
    )
    return Figure("Silence with every core busy", silence, "s", at_most=5, detail=detail)


def _longest_silence(listener: Listener, since: float) -> float:
    samples = np.frombuffer(as_samples(bytes(listener.mp3), "mp3"), np.int16)[int(since * SAMPLE_RATE) :]
    sounding = np.flatnonzero(np.concatenate(([True], np.abs(samples.astype(int)) > _QUIET, [True])))
    return float(np.diff(sounding).max()) / SAMPLE_RATE


def _overrides(office: "Office", listener: Listener) -> Figure:
    """Overrides on the transmitter that the listener hears, with ten warnings waiting there."""
    from broadcast.pipeline.practice_mode import set_mode

    # In practice mode all headers are alike, and multimon-ng passes over one that repeats the last.
    set_mode(office, operational=True, by="benchmark")
    label, before = office.transmitters.all()[0].label, len(listener.mp3)
    for _ in range(10):
        _send(office, label, "SVR", storm_text("SVR"), toned=True)
    delays = []
    for gap in OVERRIDE_GAPS:
        time.sleep(gap)
        message = _send(office, label, "CEM", "Stay indoors.", toned=True, override=True)
        airing = wait_for(message.airings.exclude(outcome="playing").first, "the override to end", 90)
        delays.append(airing.tone_wait)
    time.sleep(3)
    lines = multimon(bytes(listener.mp3[before:]), "mp3")
    ends = sum(line != "NNNN" and following == "NNNN" for line, following in pairwise(lines))
    logged = office.airings.filter(
        transmitter=label, toned=True, pil__regex="SVR|CEM", message__kind="manual"
    )
    sent = sum(len(airing.headers) for airing in logged.exclude(outcome="playing"))
    detail = f"the worst of {len(delays)}; multimon-ng read {ends} of {sent} headers, each with its end"
    return Figure("An Emergency Override behind ten warnings", max(delays), "s", at_most=5, detail=detail)


def _send(
    office: "Office",
    label: str,
    nnn: str,
    text: str,
    *,
    minutes: int = 30,
    toned: bool = False,
    override: bool = False,
) -> "Message":
    from broadcast.pipeline import message_actions

    now = whole_minute(timezone.now())
    crs = CrsMessage(
        pil=f"{office.node}{nnn}{label}",
        created=now,
        effective=now,
        expires=now + timedelta(minutes=minutes),
        text=text,
        areas=tuple(office.transmitters.get(label=label).areas[:3]),
        tone=Tone.ALERT if toned else Tone.NONE,
        interrupt=toned,
    )
    return message_actions.send(office, nnn, {label: crs}, "benchmark", override=override)[0]
