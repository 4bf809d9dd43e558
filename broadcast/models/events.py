"""Tracked VTEC events, as stored."""

from datetime import datetime
from functools import cached_property

import msgspec
from django.db import models

from broadcast.models.offices import Office
from broadcast.models.products import Product
from formatter.hazards import hazard
from formatter.planning import AreaState, TrackedEvent
from formatter.products.text_parts import Point


class EventQuerySet(models.QuerySet["Event"]):
    def remembered(self, now: datetime) -> "EventQuerySet":
        """Those that planning still tracks. `Event.tracked.in_force` tells which areas they hold for."""
        return self.filter(forgotten__gt=now)


class Event(models.Model):
    office = models.ForeignKey(Office, models.CASCADE, related_name="events", db_index=False)
    code = models.CharField(max_length=30)
    year = models.PositiveSmallIntegerField()
    hazard = models.CharField(max_length=4)
    areas = models.JSONField()
    forgotten = models.DateTimeField()
    products = models.ManyToManyField(Product, related_name="events", editable=False)

    objects = EventQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["office", "forgotten"], name="events_remembered")]
        constraints = [models.UniqueConstraint(fields=["office", "code", "year"], name="each_event_once")]

    def __str__(self) -> str:
        return self.code

    @classmethod
    def of(cls, office_id: str, tracked: TrackedEvent) -> "Event":
        return cls(
            office_id=office_id,
            code=tracked.code,
            year=tracked.year,
            hazard=tracked.hazard,
            areas=msgspec.to_builtins(dict(tracked.areas)),
            forgotten=tracked.forgotten_at,
        )

    @property
    def name(self) -> str:
        return hazard(self.hazard).name

    @property
    def number(self) -> int:
        return int(self.code.split(".")[3])

    @property
    def threat(self) -> str:
        """Its emergency or damage tag."""
        return self._last_in_force.threat

    @property
    def polygon(self) -> tuple[Point, ...]:
        return self._last_in_force.polygon

    @property
    def _last_in_force(self) -> AreaState:
        """The newest state that did not end it, if any is left."""
        return max(self.tracked.areas.values(), key=lambda state: (not state.action.ends, state.issued))

    @cached_property
    def tracked(self) -> TrackedEvent:
        return TrackedEvent(
            self.code, self.year, self.hazard, msgspec.convert(self.areas, dict[str, AreaState])
        )
