"""PostgreSQL, Redis and Celery workers for a benchmark, with Django set up in this process too."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from subprocess import Popen

import django

from tests.helpers.deployment import ROOT, Deployment
from tests.helpers.servers import Postgres, Redis


@contextmanager
def rig() -> Iterator[Deployment]:
    """Import models only inside it."""
    with (
        closing(Postgres(durable=True)) as postgres,
        closing(Redis()) as redis,
        tempfile.TemporaryDirectory(prefix="nwrweb-bench-") as data,
    ):
        deployment = Deployment(
            data, DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url, PYTHONPATH=str(ROOT)
        )
        deployment.run("migrate")
        os.environ |= deployment.environment | {
            "DJANGO_SETTINGS_MODULE": "nwrweb.settings",
            "NWRWEB_LOG_LEVEL": "ERROR",
        }
        django.setup()
        try:
            yield deployment
        finally:
            deployment.kill_all()


def start_worker(deployment: Deployment, queue: str, processes: int = 1) -> Popen[bytes]:
    options = [f"--queues={queue}", f"--concurrency={processes}", "--include=benchmarks.floor"]
    worker: Popen[bytes] = deployment.start("celery", "--app=nwrweb.celery", "worker", *options)
    return worker
