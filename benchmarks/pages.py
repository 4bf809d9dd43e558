"""How long a page takes while fifty consoles have the overview open during a storm."""

import asyncio
import random
import re
import time
from collections.abc import Iterator

import httpx

from benchmarks.figures import Figure
from benchmarks.rig import rig
from tests.compose import start_service
from tests.servers import wait_for

CONSOLES = 50
SECONDS = 30
PAGES = ("/SGF/", "/SGF/pending", "/SGF/broadcast/SGF", "/SGF/products")

_LIVE_REGION = re.compile(r'data-live="(\d+)" hx-get="([^"]+)"')


def measure() -> Iterator[Figure]:
    with rig() as deployment:
        from django.contrib.auth.models import User
        from django.test import Client

        from benchmarks.past import add_months, play_storm
        from benchmarks.stopwatch import percentile

        play_storm()
        add_months(0, 1)
        deployment.environment["WEB_CONCURRENCY"] = "2"
        start_service(deployment, "web")
        wait_for(deployment.is_up, "the web server")
        client = Client()
        client.force_login(User.objects.get())
        pages, refreshes = asyncio.run(_load(deployment.url, client.cookies["sessionid"].value))
        for name, samples in (("A whole page", pages), ("A refresh", refreshes)):
            detail = f"p95 {percentile(samples, 95):.0f} ms; {len(samples) / SECONDS:.0f} a second"
            yield Figure(
                f"{name} with {CONSOLES} consoles open, p50", percentile(samples, 50), "ms", detail=detail
            )


async def _load(url: str, session: str) -> tuple[list[float], list[float]]:
    pages: list[float] = []
    refreshes: list[float] = []
    # A browser tries again if the server has just closed an idle connection. httpx does not.
    limits = httpx.Limits(keepalive_expiry=0.5)
    async with httpx.AsyncClient(
        base_url=url, cookies={"sessionid": session}, trust_env=False, timeout=60, limits=limits
    ) as client:
        for path in PAGES * 4:
            await client.get(path)
        regions = _LIVE_REGION.findall((await client.get(PAGES[0])).text)
        if not regions:
            raise RuntimeError("the overview has no live regions")
        ends = time.monotonic() + SECONDS

        async def poll(path: str, every: float, samples: list[float], headers: dict[str, str]) -> None:
            await asyncio.sleep(random.uniform(0, every))
            while time.monotonic() < ends:
                started = time.perf_counter()
                response = (await client.get(path, headers=headers)).raise_for_status()
                samples.append((time.perf_counter() - started) * 1000)
                if stamp := response.headers.get("Live-Stamp"):
                    headers["Live-Stamp"] = stamp
                await asyncio.sleep(every)

        await asyncio.gather(
            *(
                poll(path, int(every), refreshes, {"HX-Request": "true"})
                for every, path in regions * CONSOLES
            ),
            *(poll(path, 1, pages, {}) for path in PAGES),
        )
    return pages, refreshes
