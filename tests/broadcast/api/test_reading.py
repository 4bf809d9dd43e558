"""The keys that these tests spell out are promised to clients for ever."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Airing, Lease
from formatter.times import write_time
from tests.helpers import clock


@pytest.fixture
def client(bearer):
    return bearer("read")


def results(client, route):
    return client.get(f"/api/offices/SGF/{route}").json()["results"]


def test_offices(client):
    set_up_office("TSA")
    fields = {"id": "SGF", "name": "Springfield", "time_zone": "America/Chicago"}
    expected = {"results": [fields | {"operational": False, "plays": True}], "next": None}
    assert client.get("/api/offices").json() == expected


def test_message(client, office, storm):
    storm.send(office, "tornado")
    row = office.messages.get(transmitter="SGF")
    answer = client.get(f"/api/offices/SGF/messages/{row.number}").json()
    times = {"created": row.created, "released": row.released, "delivered": row.delivered}
    times |= {"effective": row.crs.effective, "expires": row.crs.expires, "arrived": row.product.received}
    assert answer == {
        "office": "SGF",
        "number": row.number,
        "heard": {"state": "silent", "time": None, "reason": "playout is not running"},
        "transmitter": "SGF",
        "title": "Tornado Warning",
        "standing": "live",
        "events": ["KSGF.TO.W.0001"],
        "pil": "STLTORSGF",
        "mrd": row.mrd,
        "replaces": [],
        "areas": ["MOC043", "MOC077"],
        "tone": "alert",
        "interrupt": True,
        "language": "ENG",
        "text": row.crs.text,
        "crs": (office.folder("test") / row.file_name).read_text(),
        "practice": True,
        "release_at": None,
        "collected": None,
        "first_toned": None,
        "tone_wait": None,
        "file": row.file_name,
    } | {key: write_time(time, seconds=True) for key, time in times.items()}
    assert results(client, "messages?transmitter=SGF") == [answer]


def test_pages_miss_and_repeat_nothing_while_messages_come(client, office, storm):
    storm.send(office, "watch", "forecast")
    expected = list(office.messages.order_by("-number").values_list("number", flat=True))
    numbers, url = [], "/api/offices/SGF/messages?limit=3"
    while url:
        page = client.get(url).json()
        if not numbers:
            storm.send(office, "tornado")
        numbers += [each["number"] for each in page["results"]]
        url = page["next"]
    assert numbers == expected
    assert len(results(client, f"messages?after={expected[0]}")) == office.messages.count() - len(expected)


def test_standing_follows_the_clock(client, office, storm):
    storm.send(office, "tornado", "forecast")
    assert {each["pil"][3:6] for each in results(client, "messages?standing=live")} == {"TOR"}
    assert {each["released"] for each in results(client, "messages?standing=pending")} == {None}
    clock.skip(days=1)
    assert {each["standing"] for each in results(client, "messages")} == {"expired"}
    assert results(client, "messages?standing=live") == results(client, "events?in_force=true") == []


def test_events(client, office, storm):
    storm.send(office, "tornado", "tornado_partly_cancelled")
    [event] = results(client, "events?in_force=true")
    cancelled, continued = event.pop("areas")
    assert event == {
        "office": "SGF",
        "event": "KSGF.TO.W.0001",
        "year": office.events.get().year,
        "hazard": "TO.W",
        "name": "Tornado Warning",
        "in_force": True,
    }
    assert list(continued) == ["area", "action", "issued", "begin", "end", "in_force"]
    assert (cancelled["area"], cancelled["action"], cancelled["in_force"]) == ("MOC043", "CAN", False)


def test_transmitters(client, office, storm):
    storm.send(office, "tornado")
    row, now = office.messages.get(transmitter="SGF"), timezone.now()
    Lease.objects.create(office=office)
    Airing.objects.create(
        office=office, transmitter="SGF", message=row, title=row.title, started=now, ended=now
    )
    transmitter = office.transmitters.get(label="SGF")
    assert next(each for each in results(client, "transmitters") if each["label"] == "SGF") == {
        "office": "SGF",
        "label": "SGF",
        "fault": None,
        "site": transmitter.site,
        "call_sign": transmitter.call_sign,
        "frequency": transmitter.frequency,
        "areas": transmitter.areas,
        "on_air": True,
        "suite": {"name": "Exclusive", "category": "Exclusive", "forced": False},
        "playing": {
            "title": "Tornado Warning",
            "message": row.number,
            "toned": False,
            "started": write_time(now, seconds=True),
        },
        "messages": [row.number],
    }


@pytest.mark.parametrize(
    ("route", "status", "cause"),
    [
        ("offices/TSA/messages", 403, "not for an office TSA"),
        ("offices/TSA/messages/1", 403, "not for an office TSA"),
        ("offices/TSA/events", 403, "not for an office TSA"),
        ("offices/TSA/transmitters", 403, "not for an office TSA"),
        (f"offices/SGF/messages/{10**30}", 404, "no message"),
        ("offices/SGF/messages?limit=0", 400, "limit: give"),
        (f"offices/SGF/messages?cursor={10**30}", 400, "cursor: give"),
        ("offices/SGF/messages?standing=Live", 400, "live or pending"),
        ("offices/SGF/events?active=true", 400, "active is not known"),
        ("nothing", 404, "no such route"),
    ],
)
def test_refusals_name_their_cause(client, route, status, cause):
    set_up_office("TSA")
    answer = client.get(f"/api/{route}")
    assert (answer.status_code, cause in answer.json()["error"]) == (status, True)


@pytest.mark.parametrize(
    "route", [*(f"/api/offices/SGF/{each}" for each in ("messages", "events", "transmitters")), "/metrics"]
)
def test_queries_do_not_grow_with_rows(client, office, storm, route):
    counts = []
    for names in (["tornado"], ["watch", "forecast", "flash_flood"]):
        storm.send(office, *names)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(route).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_metrics_are_of_the_tokens_offices(client, office, storm):
    set_up_office("TSA")
    storm.send(office, "tornado", "forecast")
    office.feeds.create(kind="posted", heard=timezone.now())
    office.products.create(received=timezone.now() - timedelta(seconds=100))
    text = client.get("/metrics").content.decode()
    samples = {
        (
            sample.name.removeprefix("nwrweb_"),
            *(value for _, value in sorted(sample.labels.items())),
        ): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
    live = office.messages.filter(standing="live").count()
    assert samples["messages_live", "SGF"] == samples["messages_released_total", "SGF"] == live
    assert samples["messages_pending", "SGF"] == office.messages.count() - live
    assert samples["products_recent", "SGF", "done"] == 2
    assert samples["products_waiting_seconds", "SGF"] >= 100
    assert samples["warning_planning_seconds", "SGF"] > 0
    assert (samples["part_up", "feeds"], samples["feed_up", "posted", "SGF"]) == (0, 1)
    assert "TSA" not in text


def test_metrics_need_a_token(client):
    assert client.get("/metrics", headers={"Authorization": ""}).status_code == 401
