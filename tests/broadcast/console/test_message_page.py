from dataclasses import replace

import pytest
from django.utils import timezone

from broadcast.models import Airing
from broadcast.pipeline import message_actions
from broadcast.pipeline.intake import receive
from tests.helpers.page_reading import HTMX, words


def page_of(client, message):
    return client.get(f"/SGF/messages/{message.number}")


def test_a_warning_shows_its_header_file_delivery_and_airings(office, forecaster, storm):
    message = storm.send(office, "tornado").messages.get(transmitter="SGF")
    now = timezone.now()
    Airing.objects.create(office=office, message=message, started=now, ended=now, outcome="aired", toned=True)
    page = words(page_of(forecaster, message))
    for said in (
        "Tornado Warning no. 1 on Fordland",
        "SAME and 1050 Hz as Tornado Warning (TOR)",
        "Christian, Greene (MO)",
        "Automatically",
        message.file_name,
        "<ESC>aT_ENGSTLTORSGF",
        "ZCZC-WXR-DMO-999000",
        "Aired in full",
    ):
        assert said in page
    download = forecaster.get(f"/SGF/messages/{message.number}/file")
    assert download.content == (office.folder("test") / message.file_name).read_bytes()


def test_the_source_is_only_the_segment_spoken_with_changes_marked(forecaster, waiting):
    branson = waiting("forecast")[1]
    page = page_of(forecaster, branson).text
    assert "Branson and Forsyth" in page
    assert "Alton and Thayer" not in page
    assert "<del>mph.</del>" in page
    assert "<ins>miles per hour.</ins>" in page


def test_a_replaced_message_leads_to_its_replacement(office, forecaster, storm):
    old = storm.send(office, "tornado").messages.get(transmitter="SGF")
    new = storm.send(office, "tornado_update").messages.get(transmitter="SGF")
    assert f'href="/SGF/messages/{new.number}">See the newer message' in page_of(forecaster, old).text


def test_a_cancellation_is_not_titled_like_its_warning(office, forecaster, storm):
    cancellation = storm.send(office, "severe_thunderstorm", "severe_thunderstorm_cancelled").messages.first()
    assert "Severe Thunderstorm Warning no. 1: ended on" in words(page_of(forecaster, cancellation))


def test_every_kind_of_message_has_a_page_even_without_its_transmitter(office, forecaster, storm):
    storm.send(office)
    live = office.messages.live(timezone.now()).filter(kind="product").first()
    message_actions.send(
        office, "Notice", {live.transmitter: replace(live.crs, mrd=None, replaces=())}, "colleague"
    )
    receive(
        replace(live.crs, pil="STLPNSBRA", mrd=None, areas=("MOC213",)).written().encode(), "tests", office
    )
    message_actions.remove(office, [live.number], "colleague")
    one_of_each = {message.kind: message for message in office.messages.all()}
    assert {"product", "summary", "manual", "removal", "external"} <= one_of_each.keys()
    for _ in ("with", "without"):
        assert {page_of(forecaster, message).status_code for message in one_of_each.values()} == {200}
        office.transmitters.all().delete()


def test_an_open_page_is_told_of_a_change(office, forecaster, waiting):
    message = waiting("forecast")[0]
    message_actions.edit(
        office, message.number, message.revision, replace(message.crs, text="Rain."), "colleague"
    )
    refresh = forecaster.get(f"/SGF/messages/{message.number}?seen={message.revision}", headers=HTMX)
    assert "has changed since you opened it" in words(refresh)


@pytest.mark.parametrize("path", ["pending", "messages/{}", "messages/{}/edit", "audit"])
def test_text_stays_text(office, forecaster, waiting, path):
    message = waiting("forecast")[0]
    for text in ("<b>first</b>", "<b>second</b>"):
        message = message_actions.edit(
            office, message.number, message.revision, replace(message.crs, text=text), "<b>"
        )
    page = forecaster.get(f"/SGF/{path.format(message.number)}").text
    assert "<b>" not in page
    assert "&lt;b&gt;" in page
