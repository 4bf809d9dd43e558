"""What a message and a CRS file have in common: each stores a planned `Bulletin`."""

from datetime import UTC, datetime
from functools import cached_property

import msgspec
from django.db import models

from formatter.crs import CrsMessage
from formatter.planning import Bulletin, Kind, MessageState

NEVER = datetime(9000, 1, 1, tzinfo=UTC)
EVENT_SERIES = "VTEC"
EXTERNAL_SERIES = "FILE"


class StoredBulletin(models.Model):
    """The columns repeat what queries need of the bulletin; `store` keeps them true."""

    number = models.PositiveBigIntegerField()
    data = models.JSONField()
    pil = models.CharField("PIL", max_length=9)
    mrd = models.PositiveSmallIntegerField("MRD", null=True, blank=True)
    series = models.CharField(max_length=4)  # only messages of one series can replace one another
    expires = models.DateTimeField()
    ends = models.DateTimeField()  # when it expires, or when it ceased to be pending or live

    sequence = models.PositiveBigIntegerField(null=True, blank=True)  # the order of release
    released = models.DateTimeField(null=True, blank=True)
    practice = models.BooleanField(default=True)  # the office's mode at its release

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.pil} #{self.number}"

    @cached_property
    def bulletin(self) -> Bulletin:
        return msgspec.convert(self.data, Bulletin)

    @property
    def crs(self) -> CrsMessage:
        return self.bulletin.crs

    def store(self, bulletin: Bulletin, now: datetime) -> None:
        self.__dict__["bulletin"] = bulletin
        self.data = msgspec.to_builtins(bulletin)
        self.number = bulletin.number
        self.pil = bulletin.crs.pil
        self.mrd = bulletin.crs.mrd
        self.series = series_of(bulletin)
        self.expires = self.ends = bulletin.crs.expires or NEVER
        if bulletin.standing not in (MessageState.PENDING, MessageState.LIVE):
            self.ends = min(self.ends, now)


def series_of(bulletin: Bulletin) -> str:
    """The set of messages that planning reads together: events and their summary, other programs' files, or
    one product category.
    """
    if bulletin.kind is Kind.EXTERNAL:
        return EXTERNAL_SERIES
    if bulletin.events or bulletin.kind is Kind.SUMMARY:
        return EVENT_SERIES
    return bulletin.claims[0].category if bulletin.claims else bulletin.crs.nnn


def series_replaced_by(bulletin: Bulletin) -> set[str]:
    """Its own series, and for a CAP update those of the alerts that it refers to."""
    return {series_of(bulletin), *(claim.category for claim in bulletin.claims if not claim.event)}
