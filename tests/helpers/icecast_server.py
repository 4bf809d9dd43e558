"""A throwaway Icecast server on loopback."""

import os
import subprocess

from tests.helpers.programs import require
from tests.helpers.servers import free_port

_CONFIG = """<icecast>
  <hostname>127.0.0.1</hostname>
  <listen-socket><port>{port}</port><bind-address>127.0.0.1</bind-address></listen-socket>
  <authentication><source-password>open sesame</source-password></authentication>
  <paths><logdir>/tmp</logdir><webroot>/usr/share/icecast2/web</webroot></paths>
  <logging><errorlog>-</errorlog><accesslog>-</accesslog></logging>
  <security><chroot>0</chroot>{owner}</security>
</icecast>"""
# Icecast refuses to run as root.
_OWNER = "<changeowner><user>nobody</user><group>nogroup</group></changeowner>"


class Icecast:
    def __init__(self, folder):
        self._program, self._config = require("icecast2", "icecast2"), folder / "icecast.xml"
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.source = f"http://source:open%20sesame@127.0.0.1:{port}"
        self._config.write_text(_CONFIG.format(port=port, owner=_OWNER if os.geteuid() == 0 else ""))
        self._process = None

    def start(self):
        self._process = subprocess.Popen([self._program, "-c", self._config], stderr=subprocess.DEVNULL)

    def close(self):
        if self._process:
            self._process.kill()
            self._process.wait()
