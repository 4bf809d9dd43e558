"""Wakes workers. A task carries no work of its own, so losing one only costs time."""

import logging

from celery import signature
from kombu.exceptions import OperationalError
from redis import RedisError

from broadcast.models import Priority

logger = logging.getLogger(__name__)

URGENT_QUEUE = "urgent"
ROUTINE_QUEUE = "routine"


def wake(office_id: str, priority: Priority = Priority.URGENT) -> None:
    """Have an office's waiting products planned, down to this priority, and its messages delivered."""
    urgent = priority is Priority.URGENT
    task = signature("broadcast.tasks.work", (office_id, urgent))
    try:
        task.apply_async(queue=URGENT_QUEUE if urgent else ROUTINE_QUEUE)
    except (OperationalError, RedisError, OSError) as error:
        logger.error("the broker cannot be reached: %s", error)
        if urgent:
            task.apply()  # a warning does not wait for the broker to come back
