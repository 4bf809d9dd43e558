"""What replaces what, as an event goes on."""

from datetime import UTC, datetime, timedelta

import pytest

from formatter.crs import Language
from formatter.planning import Cause, Kind
from tests.helpers.planned_office import Office, transmitter
from tests.helpers.product_writer import CHRISTIAN, GREENE, TANEY, at, product, segment


@pytest.fixture
def office():
    office = Office()
    office.receive(product("SVRSGF", segment([GREENE, CHRISTIAN], "NEW SV.W.242")))
    return office


def statement(*segments, issued=10, **details):
    return product("SVSSGF", *segments, issued=issued, **details)


def test_a_continuation_replaces_the_warning_untoned(office):
    [message] = office.receive(statement(segment([GREENE, CHRISTIAN], "CON SV.W.242")))
    assert (message.pil, message.mrd, message.replaces) == ("STLSVSSGF", 142, (242,))
    assert (message.toned, message.interrupt) == (False, True)
    assert office.on_air == [message]


def test_a_partial_cancellation_carries_r_on_its_last_file(office):
    cancelled, continued = office.receive(
        statement(segment(GREENE, "CAN SV.W.242", purge=20), segment(CHRISTIAN, "CON SV.W.242"))
    )
    assert (cancelled.replaces, continued.replaces) == ((), (242,))
    assert (office.hears(GREENE), office.hears(CHRISTIAN)) == ([cancelled], [continued])


def test_an_area_that_a_follow_up_leaves_out_keeps_its_warning(office):
    again, cancelled = office.receive(statement(segment(GREENE, "CAN SV.W.242", purge=20)))
    assert (again.nnn, again.areas, again.toned, again.expires) == ("SVR", {CHRISTIAN}, False, at(60))
    assert "Christian" in again.text.partition("\n")[0]
    assert office.on_air == [again, cancelled]


def test_a_follow_up_leaves_other_transmitters_alone():
    office = Office(transmitter("SGF", [GREENE]), transmitter("BRA", [TANEY]))
    _, untouched = office.receive(product("SVRSGF", segment([GREENE, TANEY], "NEW SV.W.1")))
    office.receive(statement(segment(GREENE, "CAN SV.W.1")))
    assert office.hears(TANEY) == [untouched]


def test_a_follow_up_leaves_other_events_alone(office):
    [other] = office.receive(product("SVRSGF", segment([GREENE, CHRISTIAN], "NEW SV.W.243")))
    office.receive(statement(segment([GREENE, CHRISTIAN], "CAN SV.W.242")))
    assert other in office.on_air


def test_an_extension_is_the_warning_again_without_tones():
    office = Office()
    office.receive(product("FFWSGF", segment(GREENE, "NEW FF.W.3")))
    [message] = office.receive(product("FFWSGF", segment(GREENE, "EXT FF.W.3", until=180), issued=50))
    assert (message.nnn, message.toned, message.replaces, message.expires) == ("FFW", False, (3,), at(180))


def test_a_late_product_never_overwrites_a_newer_one(office):
    [newer] = office.receive(statement(segment([GREENE, CHRISTIAN], "CON SV.W.242"), issued=20))
    assert office.receive(statement(segment([GREENE, CHRISTIAN], "CON SV.W.242"), issued=10)) == []
    assert "is late" in office.plan.reason
    assert office.on_air == [newer]


def test_a_late_product_still_reaches_areas_without_newer_word():
    office = Office()
    office.receive(statement(segment(GREENE, "CAN SV.W.1")))
    [message] = office.receive(product("SVRSGF", segment([GREENE, TANEY], "NEW SV.W.1")))
    assert (message.areas, message.toned) == ({TANEY}, True)
    assert "Taney" in message.text.partition("\n")[0]


@pytest.mark.parametrize("action", ["NEW", "CON"])
def test_within_one_minute_a_cancellation_has_the_last_word(office, action):
    office.receive(statement(segment(GREENE, "CAN SV.W.242")))
    assert office.receive(statement(segment(GREENE, f"{action} SV.W.242"))) == []


def test_a_product_dated_tomorrow_does_not_make_its_cancellation_late():
    office = Office()
    office.receive(product("SVRSGF", segment(GREENE, "NEW SV.W.1", until=1500), issued=1440), now=0)
    [cancelled] = office.receive(statement(segment(GREENE, "CAN SV.W.1")))
    assert office.on_air == [cancelled]


def test_a_follow_up_without_its_issuance_airs_untoned_with_a_banner():
    office = Office()
    [message] = office.receive(statement(segment(GREENE, "CON TO.W.9")))
    assert (message.nnn, message.toned) == ("SVS", False)
    assert office.banners == {Cause.UNSEEN_ISSUANCE}


def test_a_cancellation_too_late_to_announce_still_stops_the_warning(office):
    office.receive(statement(segment([GREENE, CHRISTIAN], "CAN SV.W.242", purge=20)), now=25)
    assert office.banners == {Cause.EXPIRED}
    assert office.on_air == []


def test_a_hazard_turned_off_meanwhile_is_still_cancelled(office):
    office.configure("SV.W", enabled=False)
    office.receive(statement(segment(GREENE, "CAN SV.W.242")))
    assert [message.areas for message in office.on_air] == [{CHRISTIAN}]


def test_a_corrected_cancellation_does_not_revive_the_event(office):
    areas, headline = [GREENE, CHRISTIAN], "...THE SEVERE THUNDERSTORM WARNING IS CANCELLED..."
    office.receive(statement(segment(areas, "CAN SV.W.242", purge=20, text=headline)))
    office.receive(statement(segment(areas, "COR SV.W.242", purge=22, text=headline), issued=12, bbb="CCA"))
    assert len(office.on_air) == 1
    assert not office.state.events[0].in_force(office.now)


@pytest.mark.parametrize("order", [1, -1])
def test_a_county_both_cleared_and_continued_stays_under_the_warning(office, order):
    parts = [segment(GREENE, "CAN SV.W.242", purge=20), segment([GREENE, CHRISTIAN], "CON SV.W.242")]
    office.receive(statement(*parts[::order]))
    office.wait_until(30)
    assert len(office.hears(GREENE)) == 1


def test_a_change_of_language_still_removes_the_old_message(office):
    office.configure("SV.W", language=Language.SPANISH)
    office.receive(statement(segment([GREENE, CHRISTIAN], "CON SV.W.242")))
    assert [message.language for message in office.on_air] == ["SPA"]


def test_a_translation_does_not_displace_the_english_warning(office):
    text = product("SVRSPN", segment([GREENE, CHRISTIAN], "NEW SV.W.242"), issued=1)
    assert office.receive(text.replace("Tue May 6 2025", "martes 6 de mayo de 2025")) == []


def test_each_river_point_is_an_event_of_its_own():
    office = Office(products={"FL.W": {"automatic": True}})
    points = [segment(GREENE, f"NEW FL.W.7 900 {point}", purge=600) for point in ("SGFM7", "BLTM7")]
    first, second = office.receive(product("FLWSGF", *points))
    [ended] = office.receive(product("FLSSGF", segment(GREENE, "CAN FL.W.7 900 SGFM7"), issued=30))
    assert ended.replaces == (first.mrd,)
    assert office.on_air == [second, ended]


class TestUpgrade:
    @pytest.fixture
    def office(self):
        office = Office()
        office.receive(
            product("WSWSGF", segment([GREENE, TANEY], "NEW WS.A.1", until=900, text="Snow later."))
        )
        return office

    @pytest.mark.parametrize("action", ["UPG", "CAN"])
    def test_the_old_message_goes_again_for_ten_minutes_then_the_new_one(self, office, action):
        upgrade = segment([GREENE, TANEY], f"{action} WS.A.1", "NEW WS.W.2", until=900)
        old, new = office.receive(product("WSWSGF", upgrade, issued=30))
        assert (old.nnn, old.replaces, old.expires, old.toned) == ("WSA", (1,), at(40), False)
        assert "Snow later." in old.text
        assert (new.nnn, new.mrd, new.replaces) == ("WSW", 2, ())
        office.wait_until(40)
        assert office.on_air == [new]

    def test_areas_not_upgraded_keep_the_watch(self, office):
        office.receive(product("WSWSGF", segment(GREENE, "UPG WS.A.1", "NEW WS.W.2", until=900), issued=30))
        office.wait_until(41)
        assert [[message.nnn for message in office.hears(a)] for a in (GREENE, TANEY)] == [["WSW"], ["WSA"]]

    def test_the_old_message_is_still_on_its_way_out_once_narrowed(self, office):
        upgrade = segment([GREENE, TANEY], "UPG WS.A.1", "NEW WS.W.2", until=900)
        office.receive(product("WSWSGF", upgrade, issued=30))
        office.receive(product("WSWSGF", segment(GREENE, "EXA WS.A.1", until=900), issued=32))
        [old] = [each for each in office.live if each.crs.nnn == "WSA" and TANEY in each.areas]
        assert (old.kind, old.areas, old.crs.expires) == (Kind.UPGRADED, (TANEY,), at(40))

    def test_the_watch_stays_until_its_successor_is_approved(self, office):
        upgrade = segment([GREENE, TANEY], "UPG WS.A.1", "NEW LE.W.2", until=900)
        assert office.receive(product("WSWSGF", upgrade, issued=30)) == []
        assert office.wait_until(50) == []
        old, _ = office.approve()
        assert old.expires == at(60)


class TestNewYear:
    EVE = datetime(2025, 12, 31, 22, 0, tzinfo=UTC)

    def issue(self, office, hours, *events):
        time = self.EVE + timedelta(hours=hours)
        minutes = (self.EVE - at(0)) // timedelta(minutes=1)
        lines = (f"{action} FZ.A.1 {minutes + 60 * end}" for action, end in events)
        part = segment(GREENE, *lines, purge=time + timedelta(hours=12))
        return office.receive(product("NPWSGF", part, issued=time))

    def test_an_event_keeps_its_etn_across_new_year(self):
        office = Office()
        [first] = self.issue(office, 0, ("NEW", 20))
        [second] = self.issue(office, 5, ("CON", 20))
        assert second.replaces == (first.mrd,)
        assert not office.banners

    def test_two_events_that_share_an_etn_are_kept_apart(self):
        office = Office()
        [old] = self.issue(office, 0, ("NEW", 20))
        [new] = self.issue(office, 5, ("NEW", 44))
        assert office.on_air == [old, new]
        [cancelled] = self.issue(office, 6, ("CAN", 20))
        assert office.on_air == [new, cancelled]


def test_a_resent_segment_that_is_late_for_one_event_is_not_aired_again_for_the_other():
    office = Office()
    both = product("NPWSGF", segment(GREENE, "NEW WI.Y.1", "NEW FR.Y.2", until=600))
    office.receive(both)
    office.receive(product("NPWSGF", segment(GREENE, "CON WI.Y.1", until=600), issued=10))
    assert office.receive(both.replace("moving east", "moving east now")) == []
    assert len(office.hears(GREENE)) == 2
