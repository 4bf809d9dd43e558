"""The Celery application: `celery -A nwrweb worker`."""

import os
from typing import Any

from celery import Celery
from celery.signals import task_prerun
from django.db import close_old_connections

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "nwrweb.settings")
# Django's checks load every page and with them the audio libraries, which workers never use.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("nwrweb")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


@task_prerun.connect
def _replace_lost_connection(task: Any, **_: Any) -> None:
    """Check the database connection before each task, as Django does before each request.

    Workers keep their connections, so one that a restart of the server broke would fail every later task.
    """
    if not task.request.is_eager:
        close_old_connections()
