"""The order of the pending list, and how it holds still."""

import re
from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from broadcast.console.pending import queue as queues
from broadcast.console.pending.queue import queue_of
from broadcast.models import Role
from broadcast.pipeline import message_actions
from tests.helpers.page_reading import words


def seen(messages):
    return {message.number: message.revision for message in messages}


def titles(queue):
    return [group.lead.title for group in queue.groups]


def rows(queue):
    return [row for group in queue.groups for row in group.rows]


def test_the_most_urgent_product_comes_first(office, waiting):
    waiting("forecast", "flash_flood", "severe_thunderstorm", "tornado")
    assert titles(queue_of(office, timezone.now(), {})) == [
        "Tornado Warning",
        "Severe Thunderstorm Warning",
        "Flash Flood Warning",
        "Zone Forecast",
    ]


def test_what_arrives_goes_below_what_is_shown_until_the_list_is_tidied(office, waiting):
    shown = seen(waiting("forecast"))
    waiting("tornado")
    held = queue_of(office, timezone.now(), shown)
    assert titles(held) == ["Zone Forecast", "Tornado Warning"]
    assert held.outranked
    tidied = queue_of(office, timezone.now(), shown, tidy=True)
    assert titles(tidied) == ["Tornado Warning", "Zone Forecast"]
    assert not tidied.untidy


def test_a_settled_message_keeps_its_place_and_says_what_became_of_it(office, waiting):
    forecasts, warnings = waiting("forecast"), waiting("tornado")
    message_actions.approve(office, seen(forecasts[:1]), "day shift")
    message_actions.reject(office, seen(forecasts[1:2]), "night shift")
    waiting("tornado_update")
    tomorrow = timezone.now() + timedelta(days=1)
    assert [row.outcome for row in rows(queue_of(office, tomorrow, seen(forecasts + warnings[:1])))] == [
        "Sent by day shift",
        "Rejected by night shift",
        "Expired unapproved",
        "Superseded by a newer product",
    ]


def test_a_changed_message_cannot_be_decided_until_it_is_looked_at_again(office, waiting):
    first, *_ = forecasts = waiting("forecast")
    message_actions.edit(office, first.number, first.revision, replace(first.crs, text="Sunny."), "colleague")
    queue = queue_of(office, timezone.now(), seen(forecasts), tidy=True)
    assert [row.decidable for row in rows(queue)] == [False, True, True]
    assert queue.groups[0].marks.startswith(f"{first.number}:{first.revision} ")


def test_a_long_list_says_how_many_it_leaves_out_and_still_takes_in_a_warning(office, waiting, monkeypatch):
    monkeypatch.setattr(queues, "MOST_SHOWN", 2)
    shown = seen(waiting("forecast")[:2])
    waiting("tornado")
    queue = queue_of(office, timezone.now(), shown)
    assert (titles(queue), queue.unshown) == (["Zone Forecast", "Tornado Warning"], 1)


def test_a_message_that_has_waited_too_long_is_marked(office, forecaster, waiting):
    waiting("forecast")
    assert "Overdue" not in words(forecaster.get("/SGF/pending"))
    office.messages.update(created=timezone.now() - timedelta(minutes=11))
    assert "Overdue Came 11 min ago" in words(forecaster.get("/SGF/pending"))


def test_a_viewer_reads_and_is_offered_no_decision(client, member, waiting):
    waiting("forecast")
    client.force_login(member(Role.VIEWER))
    page = words(client.get("/SGF/pending"))
    assert "Oregon County" in page
    assert "Approve all" not in page


def test_two_emergencies_that_open_alike_are_told_apart(desk, forecaster):
    opening = "The following message is transmitted at the request of the Greene County Office of Emergency "
    opening += "Management, together with the Missouri State Emergency Management Agency. "
    for danger in ("A train has spilled chlorine.", "The dam has failed."):
        desk.feed(desk.order(opening + danger, ["MOC077"], nnn="CEM"))
    page = forecaster.get("/SGF/pending").text
    chlorine, dam = (" ".join(each.split()) for each in re.findall(r'(?s)class="opener".*?</a>', page))
    assert ("spilled chlorine" in chlorine, "dam has failed" in dam) == (True, True)
    assert len(set(re.findall(r'aria-label="Tick Civil[^"]*', page))) == 2


def test_messages_that_have_no_product_are_not_approved_as_one(office, waiting):
    waiting("tornado", "flash_flood")
    office.messages.update(product=None)
    assert titles(queue_of(office, timezone.now(), {})) == ["Tornado Warning", "Flash Flood Warning"]
