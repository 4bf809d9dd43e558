"""What pages ask of the database."""

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from broadcast.models import Airing, Lease
from broadcast.pipeline import message_actions
from broadcast.pipeline.intake import receive
from tests.helpers import clock
from tests.helpers.page_reading import HTMX
from tests.helpers.storm import Storm

pytestmark = pytest.mark.slow

QUERIES_TO_RENDER_THE_BOARD = 48
QUERIES_A_POLL = {
    "pulse": 7,
    "pending": 5,
    "alerts": 6,
    "overview/health": 12,
    "overview/events": 6,
    "overview/board": 13,
    "overview/transmitters": 8,
    "broadcast": 8,
    "broadcast/SGF": 9,
}


def counted(client, path, **headers):
    cache.clear()  # a rendering that is already made would hide its queries
    with CaptureQueriesContext(connection) as queries:
        response = client.get(f"/SGF/{path}", headers=headers)
    return response, len(queries)


def weather(office, etn):
    """More of every kind of row."""
    now = timezone.now()
    Storm(etn, minutes_ago=9 - etn).send(office, "forecast", "watch", "severe_thunderstorm", "tornado")
    for text in (b"noise %d" % etn, b"more noise %d" % etn, b"yet more %d" % etn):
        receive(text, "tests", office)
    office.banners.filter(acknowledged=None).first().acknowledge("colleague")
    newest = office.messages.pending(now).latest("number")
    [sent] = message_actions.approve(office, {newest.number: newest.revision}, "colleague").done
    for message in (sent, office.messages.get(number=1)):
        Airing.objects.create(
            office=office, transmitter=sent.transmitter, message=message, started=now, ended=now
        )


def test_no_page_asks_more_as_its_rows_grow(office, forecaster, waiting):
    Lease.objects.create(office=office)

    def counts():
        pending = office.messages.pending(timezone.now()).latest("number").number
        paths = (
            "",
            "pending",
            "alerts",
            "audit",
            "messages/1",
            f"messages/{pending}",
            f"messages/{pending}/edit",
        )
        forecaster.get("/SGF/")
        return [counted(forecaster, path)[1] for path in paths]

    weather(office, 1)
    weather(office, 2)
    few = counts()
    for etn in (3, 4, 5):
        weather(office, etn)
    assert counts() == few


@pytest.mark.parametrize(("path", "expected"), QUERIES_A_POLL.items())
def test_a_poll_that_finds_nothing_new_renders_nothing(office, forecaster, waiting, path, expected):
    clock.stop()
    waiting("forecast", "watch")
    stamp = counted(forecaster, path, **HTMX)[0]["Live-Stamp"]
    response, queries = counted(forecaster, path, **HTMX, **{"Live-Stamp": stamp})
    assert (response.status_code, response.templates) == (204, [])
    assert queries == expected
    waiting("tornado", "flash_flood")
    newest = office.messages.latest("number")
    message_actions.approve(office, {newest.number: newest.revision}, "colleague")
    response = counted(forecaster, path, **HTMX, **{"Live-Stamp": stamp})[0]
    assert response.status_code == 200
    with_more_events = counted(forecaster, path, **HTMX, **{"Live-Stamp": response["Live-Stamp"]})
    assert (with_more_events[0].status_code, with_more_events[1]) == (204, expected)


def test_rendering_the_board_takes_as_many_queries_for_any_number_of_events(office, forecaster, waiting):
    counts = []
    for etn in (1, 2, 3):
        weather(office, etn)
        cache.clear()
        response, queries = counted(forecaster, "overview/board", **HTMX)
        assert response.templates
        counts.append(queries)
    assert counts == [QUERIES_TO_RENDER_THE_BOARD] * 3
