"""A forecast office, and the row that keeps its work in order."""

import calendar
import uuid
from datetime import time
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models

from broadcast.models.validators import validate_area_names, validate_corrections, validate_time_zone
from formatter.config import Style

FOLDERS = ("inbox", "pending", "ready", "test")

_THREE_LETTERS = RegexValidator(r"\A[A-Z]{3}\Z", "Give three capital letters.")
_STYLES = [(Style.PLAIN.value, "Plain"), (Style.NWRWAVES.value, "NWRWAVES")]
_LONGEST_PURGE_MINUTES = 99 * 60 + 30


class Office(models.Model):
    id = models.CharField(primary_key=True, max_length=3, validators=[_THREE_LETTERS])
    name = models.CharField(max_length=100)
    icao = models.CharField(
        "ICAO id", max_length=4, validators=[RegexValidator(r"\A[A-Z]{4}\Z", "Give four capital letters.")]
    )
    node = models.CharField(max_length=3, validators=[_THREE_LETTERS])
    time_zone = models.CharField(max_length=50, validators=[validate_time_zone])
    # Changed through `pipeline.practice_mode`, which clears what must not reach real receivers.
    operational = models.BooleanField(default=False, editable=False)

    write_follow = models.BooleanField(default=False)
    area_names = models.JSONField(default=dict, blank=True, validators=[validate_area_names])
    area_corrections = models.JSONField(default=list, blank=True, validators=[validate_corrections])
    overdue_minutes = models.PositiveSmallIntegerField(default=10, validators=[MinValueValidator(1)])
    whole_area = models.BooleanField(default=True)  # False: other counties' warnings are not its concern
    # The default is what a stored office gets. New offices start with the notice on.
    outage_notice_minutes = models.PositiveSmallIntegerField(default=0)
    retention_days = models.PositiveSmallIntegerField(default=31, validators=[MinValueValidator(1)])

    # The default is what a stored office that has never chosen gets. New offices start with the plain style.
    style = models.CharField(max_length=10, choices=_STYLES, default=Style.NWRWAVES.value)

    plays = models.BooleanField(default=True)  # False: an outside BMH does the broadcasting
    short_airings = models.BooleanField(default=True)
    english_voice = models.CharField(max_length=100, blank=True)
    spanish_voice = models.CharField(max_length=100, blank=True)
    purge_limit_minutes = models.PositiveSmallIntegerField(
        default=360, validators=[MinValueValidator(15), MaxValueValidator(_LONGEST_PURGE_MINUTES)]
    )
    weekly_test = models.BooleanField(default=True)
    weekly_test_day = models.PositiveSmallIntegerField(
        default=calendar.WEDNESDAY, choices=list(enumerate(calendar.day_name))
    )
    weekly_test_time = models.TimeField(default=time(11))
    monthly_test_week = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(4)]
    )

    # The centre of the two circles for watch boxes.
    latitude = models.FloatField(validators=[MinValueValidator(-90), MaxValueValidator(90)])
    longitude = models.FloatField(validators=[MinValueValidator(-180), MaxValueValidator(180)])
    alarm_miles = models.PositiveSmallIntegerField(default=125)
    alert_miles = models.PositiveSmallIntegerField(default=250)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.name} ({self.id})"

    def save(self, **options: Any) -> None:
        super().save(**options)
        OfficeCounters.objects.get_or_create(office=self)
        self.config_changed()

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def tally(self) -> "OfficeCounters":
        """The released name of `counters`."""
        return self.counters

    def folder(self, name: str) -> Path:
        """The path of one of the office's `FOLDERS`."""
        return Path(settings.NWRWEB_DATA, "offices", self.id, name)

    def config_changed(self) -> None:
        """Invalidate the cached configuration.

        Saving or deleting a row does this by itself; a bulk change must call it.
        """
        OfficeCounters.restamp(self.id)


class OfficeCounters(models.Model):
    """An office's counters. Whoever changes its messages or events locks this row first."""

    office = models.OneToOneField(
        Office, models.CASCADE, primary_key=True, related_name="counters", related_query_name="tally"
    )
    next_number = models.PositiveBigIntegerField(default=1)
    next_sequence = models.PositiveBigIntegerField(default=1)
    air_stamp = models.PositiveBigIntegerField(default=0)  # counts changes to the air that release nothing
    # Random, so that not even a restored backup repeats one that a process has cached.
    config_stamp = models.UUIDField(default=uuid.uuid4)

    class Meta:
        db_table = "broadcast_tally"
        verbose_name_plural = "office counters"

    def __str__(self) -> str:
        return self.office_id

    @property
    def stamp(self) -> tuple[object, ...]:
        """A value that changes with the office's messages, its forced suites and its settings."""
        return self.next_number, self.next_sequence, self.air_stamp, self.config_stamp

    @classmethod
    def restamp(cls, office_id: str) -> None:
        cls.objects.filter(office=office_id).update(config_stamp=uuid.uuid4())
