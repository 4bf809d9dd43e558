"""Prometheus metrics. All are read from the database, so every web process gives the same."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import accumulate, product
from typing import TypeVar

from django.conf import settings
from django.db.models import Count, F, Max, Min
from django.http import HttpResponse
from django.utils import timezone
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from broadcast.api.auth import TokenRequest, token_view
from broadcast.models import (
    Banner,
    CrsFile,
    Feed,
    Heartbeat,
    Level,
    Message,
    Office,
    OfficeCounters,
    Priority,
    Product,
    Token,
    WaitCount,
)
from broadcast.status.board import Board
from broadcast.status.feeds_and_delivery import LinkState, feed_link
from broadcast.status.heard_states import Progress

Labels = TypeVar("Labels", bound=tuple[str, ...])

_RECENT = timedelta(minutes=15)


@token_view(Token.Scope.READ)
def metrics(request: TokenRequest) -> HttpResponse:
    readings = _Readings(list(request.token.reach()), timezone.now())
    return HttpResponse(generate_latest(readings), content_type=CONTENT_TYPE_PLAIN_0_0_4)


@dataclass
class _Readings(Collector):
    offices: list[Office]
    now: datetime

    def collect(self) -> Iterator[Metric]:
        yield _gauge("info", "The release that is running.", "version", {(settings.NWRWEB_VERSION,): 1})
        parts = Heartbeat.alive(self.now)
        beating = {(part.value,): beats for part, beats in parts.items()}
        yield _gauge("part_up", "Whether a background part is beating.", "part", beating)
        modes = {office.id: office.operational for office in self.offices}
        yield self._by_office("operational", "0 in practice mode.", modes)
        yield from self._products()
        yield from self._messages()
        yield self._warnings()
        yield from self._waits()
        yield from self._feeds(running=parts[Heartbeat.Part.FEEDS])
        showing = Banner.objects.filter(office__in=self.offices, acknowledged=None)
        counts = showing.values_list("office", "level").annotate(Count("pk"))
        yield self._by_kind("banners", "Banners not acknowledged.", "level", Level.values, counts)

    def _products(self) -> Iterator[Metric]:
        products = Product.objects.filter(office__in=self.offices)
        waiting = products.waiting().values_list("office")
        yield self._by_office("products_waiting", "Not yet planned.", dict(waiting.annotate(Count("pk"))))
        ages = self._ages(waiting.annotate(Min("received")))
        yield self._by_office("products_waiting_seconds", "How long the oldest has waited.", ages)
        recent = products.filter(received__gt=self.now - _RECENT)
        counts = recent.values_list("office", "status").annotate(Count("pk"))
        yield self._by_kind(
            "products_recent", "In the last 15 minutes.", "status", Product.Status.values, counts
        )
        urgent = recent.filter(priority=Priority.URGENT, processed__isnull=False).values_list("office")
        slowest = urgent.annotate(taken=Max(F("processed") - F("received")))
        seconds = {office_id: taken.total_seconds() for office_id, taken in slowest}
        yield self._by_office("warning_planning_seconds", "The slowest in the last 15 minutes.", seconds)

    def _messages(self) -> Iterator[Metric]:
        messages = Message.objects.filter(office__in=self.offices)
        files = CrsFile.objects.filter(office__in=self.offices).undelivered()
        for name, text, rows in (
            ("pending", "Waiting for approval.", messages.pending(self.now)),
            ("live", "Released, and neither replaced nor expired.", messages.live(self.now)),
            ("undelivered", "Released, but not yet delivered.", files),
        ):
            yield self._by_office(
                f"messages_{name}", text, dict(rows.values_list("office").annotate(Count("pk")))
            )
        ages = self._ages(files.values_list("office").annotate(Min("released")))
        yield self._by_office("messages_undelivered_seconds", "How long the oldest has waited.", ages)
        released = CounterMetricFamily("nwrweb_messages_released", "Ever released.", labels=["office"])
        for counters in OfficeCounters.objects.filter(office__in=self.offices):
            released.add_metric([counters.office_id], counters.next_sequence - 1)
        yield released

    def _warnings(self) -> Metric:
        boards = ((office.id, Board.of_warnings(office, self.now)) for office in self.offices)
        counts = Counter((key, row.progress.name.lower()) for key, board in boards for row in board.rows)
        kinds = [each.name.lower() for each in Progress if each is not Progress.NOT_NEEDED]
        text = "In force, by how far each has got on its worst transmitter."
        return self._by_kind("warnings", text, "progress", kinds, ((*key, n) for key, n in counts.items()))

    def _waits(self) -> Iterator[Metric]:
        rows = {
            (r.office_id, r.measure, r.bound): r for r in WaitCount.objects.filter(office__in=self.offices)
        }
        names = [*map(floatToGoString, WaitCount.BOUNDS), "+Inf"]
        for measure in WaitCount.Measure:
            histogram = HistogramMetricFamily(f"nwrweb_{measure}_seconds", measure.label, labels=["office"])
            for office in self.offices:
                buckets = [
                    rows.get((office.id, measure, bound)) or WaitCount() for bound in (*WaitCount.BOUNDS, 0)
                ]
                counts = list(zip(names, accumulate(float(each.count) for each in buckets), strict=True))
                histogram.add_metric([office.id], counts, sum(each.seconds for each in buckets))
            yield histogram

    def _feeds(self, *, running: bool) -> Iterator[Metric]:
        feeds = {(f.office_id, f.kind): f for f in Feed.objects.filter(office__in=self.offices, enabled=True)}
        up = {
            key: feed_link(f, self.now, running=running).state != LinkState.FAILING
            for key, f in feeds.items()
        }
        yield _gauge("feed_up", "0 while a feed fails or is quiet.", "office feed", up)
        heard = {key: feed.heard.timestamp() for key, feed in feeds.items() if feed.heard}
        yield _gauge("feed_heard_timestamp_seconds", "When a feed was last heard.", "office feed", heard)

    def _ages(self, times: Iterable[tuple[str, datetime]]) -> dict[str, float]:
        return {office_id: (self.now - time).total_seconds() for office_id, time in times}

    def _by_office(self, name: str, text: str, values: Mapping[str, float]) -> Metric:
        return _gauge(name, text, "office", {(each.id,): values.get(each.id, 0) for each in self.offices})

    def _by_kind(
        self, name: str, text: str, label: str, kinds: list[str], counts: Iterable[tuple[str, str, int]]
    ) -> Metric:
        zeros = dict.fromkeys(product((office.id for office in self.offices), kinds), 0)
        return _gauge(
            name, text, f"office {label}", zeros | {(office, kind): n for office, kind, n in counts}
        )


def _gauge(name: str, text: str, labels: str, values: Mapping[Labels, float]) -> Metric:
    gauge = GaugeMetricFamily(f"nwrweb_{name}", text, labels=labels.split())
    for key, value in values.items():
        gauge.add_metric(key, value)
    return gauge
