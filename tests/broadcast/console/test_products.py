from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.configuration.changes import ItemKind
from broadcast.models import Product
from tests.helpers.console_samples import GREENE, aired, files, playing, roundup, take, words
from tests.helpers.settings_editing import change


def found(forecaster, **search):
    return [row.awips_id for row in forecaster.get("/SGF/products", search).context["page"]]


def test_search_by_id_words_status_and_time(office, forecaster, storm):
    storm.send(office, "outlook", "tornado")
    take(office, "Hello")
    yesterday = timezone.now() - timedelta(days=1)
    office.products.filter(awips_id="HWOSGF").update(received=yesterday)
    assert found(forecaster) == ["", "TORSGF", "HWOSGF"]
    assert found(forecaster, awips_id="tor") == ["TORSGF"]
    assert found(forecaster, words="billings, GOLF") == ["TORSGF"]
    assert found(forecaster, words="%") == []
    assert found(forecaster, status="refused") == [""]
    assert found(forecaster, until=f"{yesterday:%Y-%m-%dT%H:%M}") == ["HWOSGF"]
    assert found(forecaster, since=f"{yesterday + timedelta(hours=1):%Y-%m-%dT%H:%M}") == ["", "TORSGF"]


def test_a_search_that_cannot_be_read_says_so(forecaster):
    assert "Write it like" in words(forecaster.get("/SGF/products", {"since": "teatime"}))
    backwards = {"since": "2026-02-01T00:00", "until": "2026-01-01T00:00"}
    assert "It ends before it starts" in words(forecaster.get("/SGF/products", backwards))


def test_the_previous_version_has_its_changes_marked(office, forecaster, storm):
    first = storm.send(office, "tornado", "tornado_update")
    second = storm.send(office, "outlook", "tornado_partly_cancelled")
    response = forecaster.get(f"/SGF/products/{second.pk}/changes")
    assert response.context["previous"] == first
    assert "<del>Take cover now." in response.text
    assert "<ins>Stay in your shelter" in response.text
    response = forecaster.get(f"/SGF/products/{first.pk}/changes")
    warning = office.products.get(awips_id="TORSGF")
    assert (response.context["previous"], response.context["later"]) == (warning, second)
    assert "There is no earlier version" in words(forecaster.get(f"/SGF/products/{warning.pk}/changes"))


@pytest.mark.parametrize(
    "data", [bytes(range(32)) * 9, "No heading\r\n".encode("utf-16")], ids=["binary", "text"]
)
def test_a_refused_input_downloads_exactly_as_it_came(office, forecaster, data):
    response = forecaster.get(f"/SGF/products/{take(office, data).pk}/download")
    assert response.getvalue() == data
    assert response["Content-Disposition"].startswith('attachment; filename="refused-')


def test_a_crs_file_downloads_with_its_escape_characters(office, forecaster):
    row = take(office, file := roundup())
    assert forecaster.get(f"/SGF/products/{row.pk}/download").getvalue() == file.encode()


def test_a_product_s_text_stays_text(office, forecaster, storm):
    row = take(office, storm["tornado"].replace("Billings", "<img src=x>"))
    for tab in ("", "/changes", "/again", "/correct"):
        assert "<img src=x>" not in forecaster.get(f"/SGF/products/{row.pk}{tab}").text


def test_a_test_clock_shows_what_it_would_give_then(office, forecaster, storm):
    row = storm.send(office, "tornado")
    url = f"/SGF/products/{row.pk}/again"
    then = forecaster.get(url, {"clock": f"{row.issued:%Y-%m-%dT%H:%M}"})
    assert "Fordland SGF Would go out Tornado Warning no. 1 SAME and 1050 Hz" in words(then)
    assert "Run it for real" not in words(then)
    late = forecaster.get(url, {"clock": f"{row.issued + timedelta(hours=2):%Y-%m-%dT%H:%M}"})
    assert "Fordland SGF No message it expired at" in words(late)
    assert office.messages.count() == 2


def test_running_again_uses_the_present_config_and_tones_only_once_confirmed(office, forecaster, storm):
    row = storm.send(office, "tornado")
    url = f"/SGF/products/{row.pk}"
    stale = forecaster.get(f"{url}/again").context["confirmation"].seal
    joplin = office.transmitters.get(label="JLN")
    joplin.core.append(GREENE)
    joplin.save()
    assert "It was not run" in words(forecaster.post(f"{url}/run", {"confirmed": stale}, follow=True))
    asked = forecaster.get(f"{url}/again")
    assert "Tornado Warning (TOR) Areas Greene (MO) On Joplin Tones" in words(asked)
    for _ in range(2):
        forecaster.post(f"{url}/run", {"confirmed": asked.context["confirmation"].seal})
    assert [crs.toned for crs in files(office) if crs.pil == "STLTORJLN"] == [True]
    assert office.audit_entries.filter(action="ran again").count() == 1


def test_a_failed_product_says_what_to_do(office, forecaster, storm):
    row = storm.send(office, "outlook")
    Product.objects.update(status=Product.Status.FAILED, reason="a fault", trace=[])
    assert "It could not be formatted: a fault" in words(forecaster.get(f"/SGF/products/{row.pk}"))


def test_a_preview_that_fails_says_so(office, forecaster, storm, monkeypatch):
    row = storm.send(office, "outlook")
    monkeypatch.setattr("broadcast.console.products.previews.plan", lambda *given, **options: 1 / 0)
    assert "could not be formatted: ZeroDivisionError" in words(
        forecaster.get(f"/SGF/products/{row.pk}/again")
    )


def test_an_outcome_is_that_of_the_message_that_has_got_least_far(office, forecaster, storm):
    def outcome():
        found = forecaster.get("/SGF/products").context["outcomes"][0]
        return found.worst.state.label, found.why

    playing(office)
    storm.send(office, "forecast")
    assert outcome() == ("Pending", "it waits for approval")
    first, *others = storm.send(office, "outlook").messages.all()
    for message in others:
        aired(message)
    assert outcome() == ("Waiting", f"on {first.transmitter} it waits for its turn in the cycle")
    aired(first)
    assert outcome() == ("Aired", "")


def test_an_outcome_leads_with_the_real_cause_and_folds_the_rest(office, forecaster, storm):
    change(ItemKind.PRODUCT, "TO.W", enabled=False)
    product = storm.send(office, "tornado")
    assert product.reason == "Tornado Warning is turned off"
    trace = forecaster.get(f"/SGF/products/{product.pk}").context["trace"]
    assert ([route.label for route in trace.others], len(trace.unconcerned)) == (["BRA", "SGF"], 12)


@pytest.mark.parametrize("desk", ["own files"], indirect=True)
def test_the_previous_version_is_of_the_same_event_or_areas(desk, forecaster):
    def versions(row):
        context = forecaster.get(f"/SGF/products/{row.pk}/changes").context
        return context["previous"], context["later"]

    first, other = desk.feed(desk.tornado()), desk.feed(desk.tornado(etn=13))
    update = desk.feed(desk.tornado(action="CON"))
    assert list(map(versions, (first, other, update))) == [(None, update), (None, None), (first, None)]
    greene, jasper, again = (
        desk.feed(desk.order(text, [area]))
        for text, area in (("Go.", "MOC077"), ("Go.", "MOC097"), ("Stay.", "MOC077"))
    )
    assert list(map(versions, (jasper, again))) == [(None, None), (greene, None)]
