from datetime import timedelta

from django.utils import timezone

from broadcast.pipeline import message_actions
from broadcast.pipeline.periodic import busy_offices, refresh_messages
from broadcast.status.unheard_warnings import watch_warnings


def in_minutes(minutes):
    return timezone.now() + timedelta(minutes=minutes)


def test_an_overdue_product_raises_one_banner_until_it_is_settled(office, storm):
    forecast = storm.send(office, "forecast")
    refresh_messages(office, in_minutes(5))
    assert not office.banners.exists()
    refresh_messages(office, in_minutes(11))
    refresh_messages(office, in_minutes(12))
    assert office.banners.get().code == "overdue"
    message_actions.reject(
        office, {each.number: each.revision for each in forecast.messages.all()}, "forecaster"
    )
    assert office.banners.get().cleared


def test_a_warning_that_expires_unapproved_raises_a_banner(office, storm, hold):
    hold("TO.W")
    product = storm.send(office, "tornado")
    refresh_messages(office, in_minutes(50))
    watch_warnings(office, in_minutes(50))
    watch_warnings(office, in_minutes(51))
    assert office.banners.get(code="lapsed").product == product
    assert office.banners.get(code="held").cleared


def test_the_summary_follows_events_as_they_end(office, storm):
    storm.send(office, "watch", "tornado", "flash_flood")
    summaries = office.messages.filter(kind="summary", transmitter="SGF")
    assert "tornado warning" in summaries.get().crs.text.lower()
    later = in_minutes(60)
    refresh_messages(office, later)
    text = summaries.live(later).get().crs.text.lower()
    assert "tornado warning" not in text
    assert "tornado watch" in text


def test_tones_held_back_by_a_blackout_sound_when_it_ends(office, storm):
    config = office.product_configs.get(key="TO.A")
    start, end = (f"{in_minutes(minutes).astimezone(office.zone):%H:%M}:00" for minutes in (-90, 90))
    config.options |= {"blackout_start": start, "blackout_end": end, "tone_after_blackout": True}
    config.save()
    assert not storm.send(office, "watch").messages.get(transmitter="JLN").crs.toned
    later = in_minutes(155)
    refresh_messages(office, later)
    assert office.messages.live(later).get(transmitter="JLN").crs.toned


def test_an_office_with_nothing_on_is_left_alone(office, storm):
    assert busy_offices(timezone.now()) == []
    storm.send(office, "tornado")
    assert busy_offices(timezone.now()) == [office]
