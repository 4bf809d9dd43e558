"""What holds for every page."""

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Role
from broadcast.pipeline.transmitter_controls import change_suite
from tests.helpers.console_samples import TONED, aired, playing, words
from tests.helpers.storm import Storm

pytestmark = pytest.mark.slow

ACTIONS = ("Change Suite", "Back to automatic", "Remove", "Paste or upload", "resubmit", "Run it for real")


def pages(office):
    product, event = (
        office.products.get(awips_id="TORSGF", events__code__endswith="1"),
        office.events.earliest("pk"),
    )
    lists = ["broadcast", "broadcast/SGF", "products", "events", "as-run", "report"]
    own = [f"events/{event.pk}", *(f"products/{product.pk}{tab}" for tab in ("", "/changes", "/again"))]
    return [f"/SGF/{path}" for path in lists + own]


def queries(client, urls):
    counts = {}
    for url in urls:
        client.get(url)  # fills the caches of configuration
        cache.clear()  # a rendering that is already made would hide its queries
        with CaptureQueriesContext(connection) as made:
            assert client.get(url).status_code == 200
        counts[url] = len(made)
    return counts


def test_no_page_s_query_count_grows_with_its_rows(office, forecaster, storm):
    playing(office)
    aired(storm.send(office, "tornado").messages.first(), **TONED)
    early = ("tornado", "tornado_update", "flash_flood")
    storm.send(office, *early[1:])
    urls = [*pages(office), "/SGF/compose"]
    few = queries(forecaster, urls)
    storm.send(office, *(name for name in storm.texts if name not in early))
    Storm(etn=2).send(office, "severe_thunderstorm", "tornado", "flash_flood")
    change_suite(office, office.transmitters.all(), "High", "forecaster")
    for message in office.messages.exclude(released=None).order_by("pk")[:30]:
        aired(message, **TONED)
    assert {url: count for url, count in queries(forecaster, urls).items() if count > few[url]} == {}


def test_a_viewer_sees_but_cannot_act(office, client, member, storm):
    row = storm.send(office, "tornado")
    change_suite(office, office.transmitters.all(), "High", "forecaster")
    client.force_login(member(Role.VIEWER))
    for url in pages(office):
        response = client.get(url)
        assert response.status_code == 200
        assert [action for action in ACTIONS if action in words(response)] == []
    own = f"products/{row.pk}"
    for path in (
        "compose",
        "broadcast/suite",
        "broadcast/remove",
        "products/new",
        f"{own}/run",
        f"{own}/correct",
    ):
        assert client.post(f"/SGF/{path}").status_code == 403


def test_another_office_s_rows_are_out_of_reach(office, client, member, storm):
    row = storm.send(office, "tornado")
    client.force_login(member(of=set_up_office("TSA")[0]))
    tabs = (f"products/{row.pk}{tab}" for tab in ("", "/changes", "/again", "/download", "/correct"))
    for path in (*tabs, f"events/{office.events.get().pk}", f"compose?watch={row.pk}"):
        assert client.get(f"/TSA/{path}").status_code == 404
    client.post("/TSA/broadcast/remove", {"numbers": row.messages.first().number})
    assert set(row.messages.values_list("standing", flat=True)) == {"live"}


def test_an_office_with_no_transmitter_says_so(office, forecaster):
    office.transmitters.all().delete()
    for url in ("/SGF/broadcast", "/SGF/compose"):
        assert "No transmitter is in use" in words(forecaster.get(url))
