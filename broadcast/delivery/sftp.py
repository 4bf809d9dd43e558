"""Delivery by SFTP, only to a server that proves to have the host key that was given."""

import io
import logging
import re
import secrets
import threading
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass

import paramiko
from paramiko.hostkeys import HostKeyEntry, InvalidHostKey

from broadcast.atomic_files import READABLE_BY_ALL
from broadcast.models import Destination

# It logs a traceback for each failed attempt, and the sender reports those itself.
logging.getLogger("paramiko").setLevel(logging.CRITICAL)

TIMEOUT_SECONDS = 10

_PUBLIC_KEY = re.compile(r"\b(?:ssh-|ecdsa-)\S+\s+AAAA\S+")


class KeyProblem(OSError):
    """A key that cannot be used. The message never quotes it."""


def host_keys(text: str) -> list[paramiko.PKey]:
    """Parse the keys of a `.pub` file, a known_hosts file or the output of ssh-keyscan."""
    keys = []
    for found in _PUBLIC_KEY.findall(text):
        with suppress(InvalidHostKey, paramiko.SSHException, ValueError):
            entry = HostKeyEntry.from_line(" ".join(("host", *found.split())))
            keys += [entry.key] if entry and entry.key else []
    if not keys:
        raise KeyProblem("there is no public key in it, such as ssh-ed25519 AAAAC3Nza...")
    return keys


def private_key(text: str, passphrase: str) -> paramiko.PKey:
    lines = "".join(f"{line.strip()}\n" for line in text.strip().splitlines())
    for kind in (paramiko.Ed25519Key, paramiko.ECDSAKey, paramiko.RSAKey):
        with suppress(paramiko.SSHException, ValueError, IndexError):
            return kind.from_private_key(io.StringIO(lines), passphrase or None)
    raise KeyProblem("it is not an Ed25519, ECDSA or RSA private key, or its passphrase is wrong")


@dataclass(frozen=True)
class SftpTarget:
    sftp: paramiko.SFTPClient
    destination: Destination

    def __str__(self) -> str:
        return str(self.destination)

    def put(self, names: Iterable[str], content: str) -> str:
        staged = f"{self._staged_prefix}{secrets.token_hex(4)}.part"
        with self.sftp.open(staged, "wx") as file:
            file.write(content.encode("ascii"))
            file.flush()
            with suppress(OSError):  # not every server has modes
                file.chmod(READABLE_BY_ALL)
        if self.sftp.stat(staged).st_size != len(content):
            raise OSError("the server did not store the whole file")
        return next(name for name in names if self._publish(staged, name))

    def sync(self) -> None:
        """Do nothing: standard SFTP cannot ask a server to sync."""

    def try_writing(self) -> None:
        staged = f"{self._staged_prefix}{secrets.token_hex(4)}.part"
        self.sftp.open(staged, "wx").close()
        self.sftp.remove(staged)

    def remove_leftovers(self) -> None:
        with suppress(OSError):  # a drop box cannot be listed
            for name in self.sftp.listdir():
                if name.startswith(self._staged_prefix):
                    self.sftp.remove(name)

    @property
    def _staged_prefix(self) -> str:
        """The prefix of this office's temporary files.

        Offices may share a folder, and each has one sender at a time.
        """
        return f".nwrweb-{self.destination.office_id}-"

    def _publish(self, staged: str, name: str) -> bool:
        # The protocol forbids a rename to overwrite, but not every server obeys.
        if self.holds(name):
            return False
        try:
            self.sftp.rename(staged, name)
        except OSError:
            if self.holds(name) and self.holds(staged):
                return False
            raise
        return True

    def holds(self, name: str) -> bool:
        try:
            self.sftp.lstat(name)
        except FileNotFoundError:
            return False
        return True


@contextmanager
def connected(destination: Destination, *, tidy: bool = True) -> Iterator[SftpTarget]:
    """Log in. With `tidy`, which is for the office's one sender, files left by a crash are then deleted."""
    try:
        with closing(paramiko.SSHClient()) as client:
            target = SftpTarget(_open(client, destination), destination)
            yield target
            with suppress(paramiko.SSHException, EOFError):
                if tidy:
                    target.remove_leftovers()
    except paramiko.BadHostKeyException as error:
        raise OSError(f"its host key, {error.key.fingerprint}, is not the one that was given") from None
    except paramiko.AuthenticationException:
        raise OSError("it refused the user name, password or key") from None
    except paramiko.ssh_exception.NoValidConnectionsError:
        raise OSError("it refused the connection, or cannot be reached") from None
    except TimeoutError:
        raise OSError(f"it did not answer within {TIMEOUT_SECONDS} seconds") from None
    except (paramiko.SSHException, paramiko.SFTPError, EOFError) as error:
        raise OSError(str(error) or "it closed the connection") from None


def _open(client: paramiko.SSHClient, destination: Destination) -> paramiko.SFTPClient:
    host, port = destination.host, destination.port
    for known in host_keys(destination.host_key):
        client.get_host_keys().add(host if port == 22 else f"[{host}]:{port}", known.get_name(), known)
    key = private_key(destination.private_key, destination.password) if destination.private_key else None
    # Some steps of the handshake have no time limit of their own.
    guard = threading.Timer(3 * TIMEOUT_SECONDS, client.close)
    guard.start()
    try:
        client.connect(
            host,
            port,
            destination.username,
            password=None if key else destination.password,
            pkey=key,
            allow_agent=False,
            look_for_keys=False,
            timeout=TIMEOUT_SECONDS,
            banner_timeout=TIMEOUT_SECONDS,
            auth_timeout=TIMEOUT_SECONDS,
            channel_timeout=TIMEOUT_SECONDS,
        )
        sftp = client.open_sftp()
        sftp.sock.settimeout(TIMEOUT_SECONDS)
    finally:
        guard.cancel()
    try:
        sftp.chdir(destination.folder)
    except FileNotFoundError:
        raise OSError(f"it has no folder {destination.folder}") from None
    return sftp
