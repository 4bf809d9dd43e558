"""A throwaway XMPP server on loopback, with a room like that of NWWS-OI."""

import asyncio
import signal
import socket
import ssl
import subprocess
from contextlib import suppress
from itertools import zip_longest
from xml.etree import ElementTree

import slixmpp

from tests.helpers.programs import require
from tests.helpers.servers import free_port, wait_for

PASSWORD = "a password for tests"
ROOM = slixmpp.JID("nwws@conference.localhost")

_CONFIG = """
run_as_root = true
data_path = "{folder}"
certificates = "{folder}"
log = {{ info = "{folder}/log" }}
interfaces = {{ "127.0.0.1" }}
c2s_ports = {{ {port} }}
modules_enabled = {{ "saslauth", "roster", "ping", "disco" {tls} }}
modules_disabled = {{ "s2s", "s2s_auth_certs", "offline" }}
c2s_require_encryption = false
allow_unencrypted_plain_auth = true
authentication = "internal_plain"
ssl = {{ key = "{folder}/key.pem", certificate = "{folder}/certificate.pem" }}
VirtualHost "localhost"
Component "conference.localhost" "muc"
muc_room_locking = false
muc_room_default_persistent = true
"""


class Prosody:
    def __init__(self, folder, *, tls=True):
        self._program = require("prosody", "prosody")
        self.port, self.certificate = free_port(), folder / "certificate.pem"
        self._config, self._log = folder / "prosody.cfg.lua", folder / "log"
        self._config.write_text(_CONFIG.format(folder=folder, port=self.port, tls=', "tls"' if tls else ""))
        request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem"
        names = "-subj /CN=localhost -addext subjectAltName=DNS:localhost -out certificate.pem"
        command = [require("openssl", "openssl"), *request.split(), *names.split()]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        accounts = folder / "localhost" / "accounts"
        accounts.mkdir(parents=True)
        for user in ("office", "wire"):
            (accounts / f"{user}.dat").write_text(f'return {{ password = "{PASSWORD}" }};')
        self.start()

    def start(self):
        self._process = subprocess.Popen(
            [self._program, "-F", "--config", self._config], stdout=subprocess.DEVNULL
        )
        wait_for(self._answers, "Prosody")

    def close(self):
        self._process.kill()
        self._process.wait()

    def freeze(self):
        """Its connections stay open, as over a link that has died."""
        self._process.send_signal(signal.SIGSTOP)

    def logins(self):
        return self._log.read_text().count("Authenticated as office@")

    def publish(self, *texts, ids=()):
        asyncio.run(asyncio.wait_for(self._publish(texts, ids), 60))

    async def _publish(self, texts, ids):
        context = ssl.create_default_context(cafile=self.certificate)
        wire = slixmpp.ClientXMPP("wire@localhost", PASSWORD, ssl_context=context)
        wire.enable_direct_tls = False
        wire.register_plugin("xep_0045")
        wire.connect("127.0.0.1", self.port)
        await wire.wait_until("session_start", 60)
        await wire.plugin["xep_0045"].join_muc_wait(ROOM, "nwws-oi", maxstanzas=0)
        for text, product_id in zip_longest(texts, ids, fillvalue=""):
            message = wire.make_message(ROOM, "An office issues a product", mtype="groupchat")
            # The service doubles every line end, and puts a sequence number first.
            ElementTree.SubElement(message.xml, "{nwws-oi}x", id=product_id).text = f"\n123\n{text}".replace(
                "\n", "\n\n"
            )
            message.send()
            await wire.wait_until("groupchat_message", 60)
        await wire.disconnect()

    def _answers(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True
