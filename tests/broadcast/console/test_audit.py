from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from broadcast.models import AuditEntry, Recording
from broadcast.pipeline import message_actions
from broadcast.pipeline.practice_mode import set_mode
from formatter.crs import CrsMessage
from tests.helpers.page_reading import marks, words


def test_an_approval_is_listed_with_a_link_to_its_message(forecaster, waiting):
    message = waiting("forecast")[0]
    forecaster.post("/SGF/pending/approve", {"message": marks(message)})
    page = forecaster.get("/SGF/audit")
    assert "sgf-forecaster Approved Zone Forecast" in words(page)
    assert f'href="/SGF/messages/{message.number}"' in page.text


@pytest.mark.parametrize(
    ("query", "found"),
    [("words=NIGHT+removed", ["night"]), ("until=2020-05-01", ["day"]), ("until=soon", ["night", "day"])],
)
def test_the_trail_is_searched_by_words_and_by_date(office, forecaster, query, found):
    office.audit_entries.create(user="day", action="removed", time=datetime(2020, 5, 1, 23, 59, tzinfo=UTC))
    office.audit_entries.create(user="night", action="removed")
    assert [line.user for line in forecaster.get(f"/SGF/audit?{query}").context["page"].rows] == found


@pytest.mark.parametrize(
    ("page", "rows", "more"), [("1", 50, True), ("2", 1, False), ("x", 50, True), ("9" * 30, 0, False)]
)
def test_a_long_trail_comes_in_pages(office, forecaster, page, rows, more):
    AuditEntry.objects.bulk_create(AuditEntry(office=office, user="day", action="sent") for _ in range(51))
    response = forecaster.get(f"/SGF/audit?words=day&page={page}")
    assert len(response.context["page"].rows) == rows
    assert ('href="?words=day&amp;page=2"' in response.text) == more


def test_an_entry_names_the_transmitter_and_says_what_kind_of_message_it_was(office):
    now = timezone.now()
    crs = CrsMessage(
        pil="STLCEMMO",
        created=now,
        effective=now,
        expires=now + timedelta(hours=1),
        text="Stay indoors.",
        areas=("MOC077",),
    )
    recording = Recording(office=office, wav=b"", seconds=1)
    message_actions.send(office, "Civil Emergency", {"SGF": crs}, "Ana", recording, override=True)
    assert office.audit_entries.get().text.endswith("for MOC077, on SGF (override, recording, practice)")
    set_mode(office, operational=True, by="Flo")
    message_actions.send(office, "Civil Emergency", {"SGF": crs}, "Ana")
    assert office.audit_entries.latest("pk").text.endswith("for MOC077, on SGF")


def test_what_a_change_of_mode_takes_off_the_air_is_listed(desk, forecaster):
    desk.feed(desk.tornado(areas=["MOC077"]))
    desk.set_mode(operational=False)
    desk.hand_in(desk.tornado(areas=["MOC097"], etn=13))
    desk.set_mode()
    lines = forecaster.get("/SGF/audit?words=Flo+Tornado").context["page"].rows
    assert [(line.action, line.summary.rpartition(", on ")[2]) for line in lines] == [
        ("dropped", "JLN (practice)"),
        ("withdrew", "SGF"),
    ]
    assert all(line.message_number for line in lines)
