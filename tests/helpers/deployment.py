"""The real application in processes of its own, with the real settings and a data folder of its own."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import httpx
import psutil

from tests.helpers.servers import free_port, wait_for

# scripts/check_wheel.sh names the programs of an installed wheel.
INSTALLED = os.environ.get("NWRWEB_INSTALLED")
PROGRAMS = INSTALLED or Path(sys.executable).parent
ROOT = Path(__file__).parents[2]


class Deployment:
    def __init__(self, data, **environment):
        """`environment` may give DATABASE_URL and REDIS_URL; without them it is the embedded default."""
        self.data = Path(data)
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._log = self.data / "processes.log"
        inherited = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        path = f"{PROGRAMS}{os.pathsep}{os.environ['PATH']}"
        # No test fetches a voice.
        own = {"NWRWEB_DATA": str(data), "PATH": path, "HF_HUB_OFFLINE": "1"}
        self.environment = inherited | own | environment
        self._processes = []

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.kill_all()
        print(self.log[-8000:])  # pytest shows it if the test failed

    @property
    def log(self):
        return self._log.read_text() if self._log.exists() else ""

    def run(self, *arguments, input=None, status=0):
        """Run an `nwrweb` command to its end, and give what it printed."""
        command = ["nwrweb", *map(str, arguments)]
        done = subprocess.run(command, input=input, env=self.environment, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    def python(self, code):
        """Run code with the models imported, and give the JSON of its last printed line, if any."""
        prelude = "import json\nfrom broadcast.models import *\n"
        printed = self.run("shell", "--no-imports", "--command", prelude + code).strip()
        return json.loads(printed.splitlines()[-1]) if printed else None

    def start(self, *command):
        with self._log.open("ab") as log:
            process = subprocess.Popen(
                list(map(str, command)), env=self.environment, stdout=log, stderr=log, process_group=0
            )
        self._processes.append(process)
        return process

    def serve(self, *options):
        process = self.start("nwrweb", "serve", "--port", self.port, *options)
        wait_for(lambda: self.is_up() or process.poll() is not None, "serve")
        assert process.poll() is None, self.log
        return process

    def is_up(self):
        with suppress(httpx.TransportError):
            return httpx.get(f"{self.url}/healthz", trust_env=False).status_code == 200

    def kill(self, process):
        """Kill a process and all that it started, as a power cut would."""
        if process.poll() is not None:
            return
        with suppress(psutil.NoSuchProcess):
            parent = psutil.Process(process.pid)
            parent.suspend()
            for each in (*parent.children(recursive=True), parent):
                with suppress(psutil.NoSuchProcess):
                    each.send_signal(signal.SIGKILL)
        process.wait()

    def kill_all(self):
        for process in self._processes:
            self.kill(process)

    def folder(self, name, office="SGF"):
        return self.data / "offices" / office / name

    def files(self, pattern, folder="test", office="SGF"):
        return sorted(self.folder(folder, office).glob(pattern))
