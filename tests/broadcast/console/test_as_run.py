import csv
import io
from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.console.as_run.views import PAGE_SIZE
from broadcast.models import Airing
from tests.helpers.console_samples import HEADER, TONED, aired, airing, words

TWO_DAYS = 2 * 24 * 60 * 60


@pytest.fixture
def branson(office, storm):
    return storm.send(office, "tornado").messages.get(transmitter="BRA")


def found(forecaster, **search):
    return [row for _, row in forecaster.get("/SGF/as-run", search).context["rows"]]


def exported(forecaster, **search):
    response = forecaster.get("/SGF/as-run.csv", search)
    assert response.streaming
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"), newline="")))


def test_an_airing_shows_its_header_its_check_and_its_audio(forecaster, branson):
    row = aired(branson, audio="a digest", **TONED | {"verified": False, "mismatch": "a burst was lost"})
    response = forecaster.get("/SGF/as-run")
    assert f"Mismatch {HEADER} A burst was lost" in words(response)
    assert f"/SGF/airings/{row.pk}/audio" in response.text


def test_filters(office, forecaster, branson):
    toned = aired(branson, 40, **TONED)
    cut = aired(office.messages.get(transmitter="SGF"), 30, outcome=Airing.Outcome.INTERRUPTED)
    time = aired(branson, 20, pil="TIME", title="The time")
    Airing.objects.filter(pk=time.pk).update(message=None)
    assert found(forecaster) == [cut, toned]
    assert found(forecaster, show="all") == [time, cut, toned]
    assert found(forecaster, show="toned") == found(forecaster, transmitter="BRA") == [toned]
    assert found(forecaster, show="faults") == found(forecaster, words="torsgf") == [cut]
    assert found(forecaster, message=branson.number) == [toned]
    assert found(forecaster, message=999) == []


def test_a_search_by_words_says_how_far_back_it_looks(forecaster, branson):
    old = aired(branson, TWO_DAYS)
    assert "looks back 24 h" in words(forecaster.get("/SGF/as-run", {"words": "tornado"}))
    assert found(forecaster, words="tornado") == []
    assert found(
        forecaster, words="tornado", since=f"{timezone.now() - timedelta(days=3):%Y-%m-%dT%H:%M}"
    ) == [old]


def test_the_next_page_neither_skips_nor_repeats_as_the_log_grows(forecaster, branson):
    together = timezone.now() - timedelta(minutes=5)
    rows = Airing.objects.bulk_create(airing(branson, started=together) for _ in range(PAGE_SIZE + 3))
    last = forecaster.get("/SGF/as-run").context["last"]
    aired(branson)
    assert found(forecaster, before=last) == rows[2::-1]


def test_the_export_follows_the_filters(office, forecaster, branson):
    row = aired(branson, **TONED)
    aired(office.messages.get(transmitter="SGF"))
    [line] = exported(forecaster, transmitter="BRA")
    assert (line["started"], line["site"]) == (f"{row.started:%Y-%m-%dT%H:%M:%S}Z", "Branson")
    assert (line["same_headers"], line["verified"], line["seconds"]) == (HEADER, "yes", "40.0")
    assert forecaster.get("/SGF/as-run.csv", {"since": "teatime"}).status_code == 400


def test_users_text_stays_text_in_a_spreadsheet(forecaster, branson):
    formulas = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1"]
    plain = 'Año, "nuevo";\n=1'
    for place, title in enumerate((*formulas, plain)):
        aired(branson, place, title=title)
    assert [line["title"] for line in exported(forecaster)] == [*(f"'{each}" for each in formulas), plain]
