"""A throwaway OpenSSH server on loopback, for one user and one key."""

import os
import pwd
import shutil
import socket
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from tests.helpers.programs import require
from tests.helpers.servers import free_port, wait_for


class Sshd:
    def __init__(self):
        self._program, self._keygen = (
            require("sshd", "openssh-server"),
            require("ssh-keygen", "openssh-client"),
        )
        self.port = free_port()
        # Without root's rights it needs nothing outside its own folder.
        self._user = pwd.getpwnam("daemon") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
        self._as_user = {"user": self._user.pw_uid, "cwd": "/"}
        self.username = self._user.pw_name
        self.root = self.new_folder(None)
        self.host_keys = {kind: self.new_key(f"host-{kind}", kind)[1] for kind in ("ed25519", "rsa")}
        self.private_key = self.new_key("client")[0]
        settings = {
            "ListenAddress": f"127.0.0.1:{self.port}",
            "HostKey": f"{self.root}/host-ed25519\nHostKey {self.root}/host-rsa",
            "AuthorizedKeysFile": f"{self.root}/client.pub {self.root}/locked.pub",
            "PidFile": "none",
            "StrictModes": "no",
            "Subsystem": "sftp internal-sftp",
        }
        (self.root / "config").write_text("".join(f"{name} {value}\n" for name, value in settings.items()))
        self.start()

    def new_folder(self, within):
        folder = Path(tempfile.mkdtemp(prefix="nwrweb-sshd-", dir=within))
        os.chown(folder, self._user.pw_uid, -1)
        return folder

    def new_key(self, name, kind="ed25519", passphrase=""):
        """The private key and the public one."""
        path = self.root / name
        subprocess.run([self._keygen, "-qt", kind, "-N", passphrase, "-f", path], check=True, **self._as_user)
        return path.read_text(), path.with_suffix(".pub").read_text()

    def start(self):
        command = [self._program, "-Deqf", self.root / "config"]
        self._process = subprocess.Popen(command, **self._as_user)
        wait_for(self._answers, "sshd")

    def stop(self):
        self._process.terminate()
        self._process.wait()

    def close(self):
        self.stop()
        shutil.rmtree(self.root)

    def _answers(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True
