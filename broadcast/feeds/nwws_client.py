"""Stays in the NWWS-OI chat room, and passes on each product's text. It never touches the database."""

import asyncio
import logging
import re
import secrets
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import cycle
from threading import Event

import slixmpp
from slixmpp.exceptions import IqError, IqTimeout, PresenceError

# At its debug level it would log the password, and its errors are reported from here.
logging.getLogger("slixmpp").setLevel(logging.CRITICAL)

SILENT_SECONDS = 300.0
FIRST_BACK_OFF = 2.0
PING_SECONDS = 20.0  # between pings, and for each one's answer

_LONGEST_BACK_OFF = 60
_JOIN_SECONDS = 30
_CLOSED = "the server closed the connection"
_BAD_NAME = "the user name is not one that XMPP allows"
_HISTORY_SECONDS = 900  # of earlier products, asked for on joining to make up for the time away
_SITE = re.compile(r"nwws-oi-\w+\.weather\.gov")  # all these hosts have the XMPP domain nwws-oi.weather.gov
_MECHANISMS = {"SCRAM-SHA-256", "SCRAM-SHA-1", "PLAIN"}  # slixmpp uses none of these without TLS


@dataclass
class Client:
    servers: Sequence[tuple[str, int]]  # hosts and ports, tried in turn
    username: str  # with @ and a domain, where that is not the host
    password: str = field(repr=False)
    take: Callable[[str, str], None]  # is given each product's text and id
    fault: str = ""  # why it is not in the room

    def run(self, stop: Event) -> None:
        asyncio.run(self._keep_connected(stop))

    def try_servers(self) -> list[str]:
        """Enter the room once on each server, and return what went wrong."""
        return asyncio.run(self._try_each())

    async def _try_each(self) -> list[str]:
        faults = []
        for host, port in self.servers:
            try:
                session = _Session(self, host, port)
            except slixmpp.InvalidJID:
                return [_BAD_NAME]
            if reason := await session.run(session.joined):
                faults.append(f"{host}:{port}: {reason}")
        return faults

    async def _keep_connected(self, stop: Event) -> None:
        back_off = FIRST_BACK_OFF
        for place, (host, port) in cycle(enumerate(self.servers, 1)):
            if stop.is_set():
                return
            try:
                session = _Session(self, host, port)
                self.fault = (f"{host}:{port}: " if self.servers[1:] else "") + await session.run(stop)
                back_off = FIRST_BACK_OFF if session.had_product else back_off
            except slixmpp.InvalidJID:
                self.fault = _BAD_NAME
            is_last = place == len(self.servers)
            await asyncio.to_thread(stop.wait, back_off if is_last else FIRST_BACK_OFF)
            back_off = min(back_off * 2, _LONGEST_BACK_OFF) if is_last else back_off


class _Session:
    """One connection, from its opening to its end."""

    def __init__(self, client: Client, host: str, port: int) -> None:
        self.had_product = False
        self.joined = Event()
        self._client, self._server = client, (host, port)
        self._deadline = time.monotonic() + _JOIN_SECONDS
        self._timeout_reason = "the server did not let it into the room in time"
        self._end_reason = ""
        user, _, domain = client.username.partition("@")
        domain = domain or ("nwws-oi.weather.gov" if _SITE.fullmatch(host) else host)
        self._room = slixmpp.JID(f"nwws@conference.{domain}")
        # A new one each time, as the server may not yet have noticed that the last connection is dead.
        self._nickname = f"{user}-{secrets.token_hex(4)}"
        self._xmpp = xmpp = slixmpp.ClientXMPP(
            f"{user}@{domain}/nwrweb-{secrets.token_hex(4)}",
            client.password,
            plugin_config={"feature_mechanisms": {"use_mechs": _MECHANISMS}},
        )
        xmpp.enable_direct_tls = False
        xmpp.register_plugin("xep_0045")
        xmpp.register_plugin("xep_0199")  # pings
        xmpp.add_event_handler("session_start", self._join)
        xmpp.add_event_handler("groupchat_message", self._on_message)
        for event, reason in {
            "connection_failed": "the server cannot be reached",
            "ssl_invalid_chain": "the server's certificate is not trusted",
            "failed_auth": "the server refused the user name or password",
            "failed_all_auth": "the server offers no safe way to log in",
            "disconnected": _CLOSED,
        }.items():
            xmpp.add_event_handler(event, lambda _, reason=reason: self._end(reason))

    async def run(self, stop: Event) -> str:
        """Connect, stay until the connection ends or `stop` is set, and return why the connection ended."""
        self._xmpp.connect(*self._server)
        while not self._end_reason and not stop.is_set():
            await asyncio.sleep(0.1)
            if time.monotonic() > self._deadline:
                self._end(self._timeout_reason)
        reason = self._end_reason
        self._xmpp.cancel_connection_attempt()
        self._xmpp.abort()
        # slixmpp leaves tasks running, which would pile up over months of reconnections.
        for task in asyncio.all_tasks() - {asyncio.current_task()}:
            task.cancel()
        return reason

    def _end(self, reason: str) -> None:
        if self._end_reason in ("", _CLOSED):  # slixmpp may report the cause after the closing
            self._end_reason = reason

    async def _join(self, _: object) -> None:
        if "starttls" not in self._xmpp.features:
            self._end("the server offers no STARTTLS")
            return
        self._xmpp.send_presence()
        try:
            await self._xmpp.plugin["xep_0045"].join_muc_wait(
                self._room, self._nickname, seconds=_HISTORY_SECONDS
            )
        except (PresenceError, TimeoutError):
            self._end(f"it was not let into {self._room}")
        else:
            self.joined.set()
            self._reset_deadline()
            await self._keep_pinging()

    async def _keep_pinging(self) -> None:
        """Ping the server, to find within seconds a connection that has died without closing."""
        while not self._end_reason:
            await asyncio.sleep(PING_SECONDS)
            try:
                await self._xmpp.plugin["xep_0199"].send_ping(
                    slixmpp.JID(self._xmpp.boundjid.host), timeout=PING_SECONDS
                )
            except IqError:
                pass  # even a refusal is an answer
            except IqTimeout:
                self._end("the server did not answer a ping")

    def _on_message(self, message: slixmpp.Message) -> None:
        product = message.xml.find("{nwws-oi}x")
        if product is not None and message["from"].bare == self._room and "starttls" in self._xmpp.features:
            self.had_product = True
            self._reset_deadline()
            self._client.take("".join(product.itertext()), product.get("id", ""))

    def _reset_deadline(self) -> None:
        self._client.fault = ""
        self._deadline = time.monotonic() + SILENT_SECONDS
        self._timeout_reason = "the room fell silent"
