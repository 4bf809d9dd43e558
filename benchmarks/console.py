"""A console without a browser. It asks for what `static/nwrweb/shell/live.js` does, and times the answers."""

import asyncio
import re
import time
from collections import defaultdict
from dataclasses import dataclass, field

import httpx

_PART = re.compile(r'data-live="(\d+)" hx-get="([^"]+)"')
_BANNER = re.compile(r'id="banner-(\d+)"')


@dataclass
class _Part:
    url: str
    every: int  # seconds
    age: int = 0
    due: asyncio.Event = field(default_factory=asyncio.Event)

    def refresh(self) -> None:
        self.age = 0
        self.due.set()


@dataclass
class Console:
    client: httpx.AsyncClient
    path: str
    # By address and by what came: the whole "page", a "changed" part, or "nothing".
    milliseconds: dict[tuple[str, str], list[float]] = field(default_factory=lambda: defaultdict(list))
    banners: list[tuple[float, int]] = field(default_factory=list)  # when each was shown, and its key

    async def visit(self, seconds: int) -> None:
        """Open the page, and refresh each of its parts at its own interval."""
        parts = [_Part(url, int(every)) for every, url in _PART.findall(await self._get(self.path, {}))]
        async with asyncio.TaskGroup() as group:
            refreshing = [group.create_task(self._keep_current(part, parts)) for part in parts]
            for _ in range(seconds):
                await asyncio.sleep(1)
                for part in parts:
                    part.age += 1
                    if part.age >= part.every:
                        part.refresh()
            for task in refreshing:
                task.cancel()

    def first_shown(self, banner: int) -> float:
        """When it first showed a banner, or a newer one that had taken that one's place."""
        return min((shown for shown, key in self.banners if key >= banner), default=float("inf"))

    async def _keep_current(self, part: _Part, parts: list[_Part]) -> None:
        headers = {"HX-Request": "true"}
        while await part.due.wait():
            part.due.clear()
            if await self._get(part.url, headers) and part.url.endswith("/pulse"):
                for other in (each for each in parts if each is not part):
                    other.refresh()

    async def _get(self, url: str, headers: dict[str, str]) -> str:
        started = time.monotonic()
        response = (await self.client.get(url, headers=headers)).raise_for_status()
        kind = "page" if not headers else "changed" if response.text else "nothing"
        self.milliseconds[url, kind].append((time.monotonic() - started) * 1000)
        self.banners += [(time.monotonic(), int(key)) for key in _BANNER.findall(response.text)]
        headers["Live-Stamp"] = response.headers.get("Live-Stamp", "")
        return response.text
