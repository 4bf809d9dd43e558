import re
import socket
import subprocess

import psutil
import pytest

from tests.helpers.deployment import Deployment
from tests.helpers.servers import wait_for
from tests.helpers.storm import Storm

pytestmark = pytest.mark.slow


def test_a_port_in_use_is_named(tmp_path):
    deployment = Deployment(tmp_path)
    with socket.create_server(("127.0.0.1", deployment.port)):
        command = ["nwrweb", "serve", "--port", str(deployment.port)]
        done = subprocess.run(command, env=deployment.environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert f"cannot listen on 127.0.0.1:{deployment.port}" in done.stderr


def test_a_part_that_dies_is_restarted_and_a_killed_serve_leaves_nothing_in_the_way(tmp_path):
    with Deployment(tmp_path) as deployment:
        first = deployment.serve()
        deployment.run("setup_office", "SGF")
        parts = psutil.Process(first.pid).children()
        next(part for part in parts if "--queues=urgent" in part.cmdline()).kill()
        deployment.run("ingest", "-", input=Storm()["tornado"])
        wait_for(lambda: len(deployment.files("STLTOR*")) == 2, "the warning's files")

        first.kill()
        wait_for(lambda: not deployment.is_up(), "the web server to notice")
        deployment.serve()
        assert len(re.findall("only once", deployment.log)) == 1
