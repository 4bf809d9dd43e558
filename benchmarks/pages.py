"""The overview and Broadcast in an outbreak, on one console and on fifty, with the whole stack running.

Half of the fifty show each page, and one in five is a viewer's. Playout plays, and a follow-up and an alarm
take turns to arrive. The voice is espeak-ng, since Piper would take a whole core for fifty new warnings.
"""

import asyncio
import time
from collections.abc import Iterator
from itertools import count
from statistics import median

import httpx
from django.utils import timezone

from benchmarks.console import Console
from benchmarks.figures import Figure
from benchmarks.products import Writer
from benchmarks.rig import rig
from formatter.offices import forecast_office
from tests.helpers.docker_compose import start_stack
from tests.helpers.servers import wait_for

CONSOLES = 50
EVENTS = 50
PAGES = ("/SGF/", "/SGF/broadcast")
TIMED = {
    "Opening the overview": ("/SGF/", "page"),
    "Opening Broadcast": ("/SGF/broadcast", "page"),
    "Refreshing the overview's board after a change": ("/SGF/overview/board", "changed"),
    "Refreshing Broadcast after a change": ("/SGF/broadcast", "changed"),
}
VISITS_ALONE = 5

# In seconds.
_BETWEEN_CHANGES = 5  # so each event is followed up about every eight minutes
_ARRIVING = 15  # the fifty open their pages, untimed
_MEASURED = 60
_VISIT = 40  # then a console opens its page again
_LAST_ALARM = 6  # before the end, so that there is time to show it


def measure() -> Iterator[Figure]:
    with rig() as deployment:
        from benchmarks.past import play_storm
        from benchmarks.stopwatch import percentile
        from broadcast.models import Airing, Office, Product

        play_storm()
        Office.objects.update(english_voice="espeak-ng")
        deployment.environment["WEB_CONCURRENCY"] = "2"
        start_stack(deployment)
        for etn in range(EVENTS):
            _warn(etn, "NEW", report=0)
        wait_for(lambda: not Product.objects.waiting().exists(), "the warnings")
        wait_for(Airing.objects.filter(outcome=Airing.Outcome.PLAYING).exists, "playout")
        alone = [_console(deployment.url, f"alone-{n}", path) for n, path in enumerate(PAGES)]
        crowd = [_console(deployment.url, f"crowd-{n}", PAGES[n % 2], n % 5 == 0) for n in range(CONSOLES)]
        alarms = asyncio.run(_run(alone, crowd))

    for name, answer in TIMED.items():
        usual = median(ms for each in alone for ms in each.milliseconds[answer])
        samples = [ms for each in crowd for ms in each.milliseconds[answer]]
        slow = percentile(samples, 95)
        detail = f"p95 {slow:.0f} ms and p50 {median(samples):.0f} of {len(samples)}; alone, {usual:.0f}"
        yield Figure(f"{name}, p95 against one console's median", slow / usual, at_most=5, detail=detail)
    samples = [ms for each in crowd for times in each.milliseconds.values() for ms in times]
    detail = f"p50 {median(samples):.0f} ms; {len(samples) / _MEASURED:.0f} a second"
    yield Figure("Any request, p95", percentile(samples, 95), "ms", detail=detail)
    waits = [max(each.first_shown(key) for each in crowd) - raised for key, raised in alarms.items()]
    detail = f"median {median(waits):.2f} s of {len(waits)} alarms"
    yield Figure("A new alarm on every console, at worst", max(waits), "s", at_most=3, detail=detail)


async def _run(alone: list[Console], crowd: list[Console]) -> dict[int, float]:
    """Returns when each of the crowd's alarms was raised, by its key."""
    alarms: dict[int, float] = {}
    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(_keep_changing(alarms))]
        for console in alone:
            await asyncio.gather(*(console.client.get(console.path) for _ in range(4)))  # warms the server
            for _ in range(VISITS_ALONE):
                await console.visit(3)
        tasks += [group.create_task(_stay(each, n / len(crowd))) for n, each in enumerate(crowd)]
        await asyncio.sleep(_ARRIVING)
        started = time.monotonic()
        for console in crowd:
            console.milliseconds.clear()
        await asyncio.sleep(_MEASURED)
        for task in tasks:
            task.cancel()
    return {key: raised for key, raised in alarms.items() if 0 < raised - started < _MEASURED - _LAST_ALARM}


async def _stay(console: Console, place: float) -> None:
    """Keep a page open. `place`, from 0 to 1, spreads the consoles' visits over time."""
    await asyncio.sleep(place * _ARRIVING)
    await console.visit(round(_ARRIVING + place * (_VISIT - _ARRIVING)))
    while True:
        await console.visit(_VISIT)


async def _keep_changing(alarms: dict[int, float]) -> None:
    from broadcast.models import Banner

    for turn in count(1):
        await asyncio.sleep(_BETWEEN_CHANGES)
        await asyncio.to_thread(_warn, turn % EVENTS, "CON", report=turn)
        await asyncio.sleep(_BETWEEN_CHANGES)
        raised = time.monotonic()
        banner = await Banner.objects.acreate(office_id="SGF", code="failed", title="A fault")
        alarms[banner.pk] = raised


def _warn(etn: int, action: str, report: int) -> None:
    from broadcast.pipeline.intake import receive

    writer = Writer(forecast_office("SGF"), timezone.now())
    county = writer.counties[etn % len(writer.counties)]
    receive(writer.warning(100 + etn, report, **{action: [county]}), "benchmark")


def _console(url: str, username: str, path: str, is_viewer: bool = False) -> Console:
    from django.contrib.auth.models import User
    from django.test import Client

    from broadcast.models import Role

    user, login = User.objects.create_user(username), Client()
    user.memberships.create(office_id="SGF", role=Role.VIEWER if is_viewer else Role.FORECASTER)
    login.force_login(user)
    cookies = {"sessionid": login.cookies["sessionid"].value}
    return Console(httpx.AsyncClient(base_url=url, cookies=cookies, trust_env=False, timeout=60), path)
