"""Answers for monitors and load balancers. They need no login, so they tell nothing of any office."""

from functools import cache

from celery import current_app
from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from kombu.exceptions import OperationalError
from redis import RedisError

from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.models import Heartbeat, Office


@login_not_required
def alive(request: HttpRequest) -> HttpResponse:
    return HttpResponse("ok\n", content_type="text/plain")


@login_not_required
@never_cache
def ready(request: HttpRequest) -> HttpResponse:
    """Whether a warning that came now would reach the air."""
    checks = _database_checks() | {"broker": _broker_answers()}
    is_ready = all(checks.values())
    return JsonResponse({"ready": is_ready, "checks": checks}, status=200 if is_ready else 503)


def _database_checks() -> dict[str, bool]:
    try:
        if not _latest_migrations() <= MigrationRecorder(connection).applied_migrations().keys():
            return {"database": True, "migrations": False}
        parts = Heartbeat.alive(timezone.now())
        if not Office.objects.filter(plays=True).exists():
            del parts[Heartbeat.Part.PLAYOUT]
    except DATABASE_UNAVAILABLE:
        return {"database": False}
    return {"database": True, "migrations": True} | {part.value: beats for part, beats in parts.items()}


@cache
def _latest_migrations() -> frozenset[tuple[str, str]]:
    return frozenset(MigrationLoader(None).graph.leaf_nodes())


def _broker_answers() -> bool:
    try:
        with current_app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except (OperationalError, RedisError, OSError):
        return False
    return True
