"""Records a stream in the background, as a listener would hear it."""

import threading
import time
from contextlib import suppress

import httpx

from broadcast.air.mp3 import KILOBITS_A_SECOND
from tests.helpers.multimon import multimon
from tests.helpers.servers import wait_for

LOG_IN = """
from django.contrib.auth.models import User
from django.test import Client
client = Client()
client.force_login(User.objects.create_superuser("listener"))
print(json.dumps({"sessionid": client.cookies["sessionid"].value}))
"""


class Listener:
    """It tunes in as soon as the stream is there, and listens until that ends."""

    def __init__(self, url, cookies=None):
        self.mp3 = bytearray()
        self.arrivals = []  # the time of each piece, and the seconds of audio before it
        self._client = httpx.Client(cookies=cookies, trust_env=False, timeout=60)
        self._response = wait_for(lambda: self._open(url), f"the stream at {url}")
        threading.Thread(target=self._record, daemon=True).start()

    @property
    def seconds(self):
        return len(self.mp3) * 8 / 1000 / KILOBITS_A_SECOND

    def heard(self):
        """What multimon-ng has read so far, without repeats."""
        return list(dict.fromkeys(multimon(bytes(self.mp3), "mp3"))) if self.seconds > 1 else []

    def _open(self, url):
        with suppress(httpx.TransportError):
            response = self._client.send(self._client.build_request("GET", url), stream=True)
            return response if response.status_code == 200 else response.close()

    def _record(self):
        with suppress(httpx.TransportError):
            for piece in self._response.iter_raw():
                self.arrivals.append((time.monotonic(), self.seconds))
                self.mp3 += piece
        self._client.close()
