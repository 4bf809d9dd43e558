"""Requests to a web service, with a limit on the answer's size and a plain cause for each failure."""

import httpx
from django.conf import settings

from broadcast.models import Feed

TIMEOUT = 15


class ServiceError(Exception):
    """A failed request. If `overloaded`, the caller stops polling for at least `retry_after` seconds."""

    def __init__(self, text: str, *, overloaded: bool = False, retry_after: float = 0) -> None:
        super().__init__(text)
        self.overloaded, self.retry_after = overloaded, retry_after


class WebService:
    """A client for one feed's address. `longest` is the most bytes that an answer may have."""

    def __init__(self, feed: Feed, accept: str, longest: int) -> None:
        agent = f"nwrweb/{settings.NWRWEB_VERSION}" + (f" ({feed.contact})" if feed.contact else "")
        self._client = httpx.Client(base_url=feed.address, headers={"User-Agent": agent, "Accept": accept})
        self._longest = longest

    def close(self) -> None:
        self._client.close()

    def fetch(self, path: str, query: dict[str, str] | None = None, timeout: float = TIMEOUT) -> bytes:
        """The body of the answer. Raises `ServiceError`."""
        try:
            with self._client.stream("GET", path, params=query, timeout=timeout) as response:
                _check(response)
                body = bytearray()
                for chunk in response.iter_bytes():
                    body += chunk
                    if len(body) > self._longest:
                        raise ServiceError("its answer is too large")
            return bytes(body)
        except httpx.HTTPError as error:
            cause = str(error) or type(error).__name__
            unreachable = isinstance(error, httpx.ConnectError | httpx.ConnectTimeout)
            raise ServiceError(f"no answer: {cause}", overloaded=unreachable) from None


def _check(response: httpx.Response) -> None:
    if response.status_code == httpx.codes.OK:
        return
    retry_after = response.headers.get("Retry-After", "")
    raise ServiceError(
        f"it answered {response.status_code} {response.reason_phrase}",
        overloaded=response.status_code in (403, 429) or bool(retry_after),
        retry_after=int(retry_after) if retry_after.isdecimal() else 0,
    )
