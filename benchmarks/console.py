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
class Console:
    client: httpx.AsyncClient
    path: str
    # By address and by what came: the whole "page", a "changed" part, or "nothing".
    milliseconds: dict[tuple[str, str], list[float]] = field(default_factory=lambda: defaultdict(list))
    banners: list[tuple[float, int]] = field(default_factory=list)  # when each was shown, and its key

    async def visit(self, seconds: int) -> None:
        """Open the page, and refresh each of its parts at its own interval."""
        parts = {url: int(every) for every, url in _PART.findall(await self._get(self.path, {}))}
        due = {url: asyncio.Event() for url in parts}
        async with asyncio.TaskGroup() as group:
            refreshing = [group.create_task(self._refresh(url, due)) for url in parts]
            for second in range(1, seconds + 1):
                await asyncio.sleep(1)
                for url in (url for url, every in parts.items() if second % every == 0):
                    due[url].set()
            for task in refreshing:
                task.cancel()

    def first_shown(self, banner: int) -> float:
        """When it first showed a banner, or a newer one that had taken that one's place."""
        return min((shown for shown, key in self.banners if key >= banner), default=float("inf"))

    async def _refresh(self, url: str, due: dict[str, asyncio.Event]) -> None:
        headers = {"HX-Request": "true"}
        while await due[url].wait():
            due[url].clear()
            if await self._get(url, headers) and url.endswith("/pulse"):
                for other in due.keys() - {url}:
                    due[other].set()

    async def _get(self, url: str, headers: dict[str, str]) -> str:
        started = time.monotonic()
        response = (await self.client.get(url, headers=headers)).raise_for_status()
        kind = "page" if not headers else "changed" if response.text else "nothing"
        self.milliseconds[url, kind].append((time.monotonic() - started) * 1000)
        self.banners += [(time.monotonic(), int(key)) for key in _BANNER.findall(response.text)]
        headers["Live-Stamp"] = response.headers.get("Live-Stamp", "")
        return response.text
