"""Which messages are toned, and for which areas."""

import pytest

from formatter.config import Signals, ToneBox
from formatter.crs import CrsMessage, Tone
from formatter.planning import UnheardTones
from formatter.planning.unheard_tones import with_tones
from formatter.products import Action
from tests.helpers.planned_office import Office, transmitter
from tests.helpers.product_writer import CHRISTIAN, GREENE, START, TANEY, product, segment

EMERGENCY = "...TORNADO EMERGENCY FOR SPRINGFIELD...\n\nA large tornado is on the ground."
POLYGON = "Storms are moving east.\n\n&&\n\nLAT...LON 3710 9340 3730 9340 3730 9310\n\n"


def toned(messages):
    return [(message.nnn, message.areas) for message in messages if message.toned]


def test_an_expansion_is_toned_only_for_the_new_counties():
    office = Office()
    office.receive(product("WCNSGF", segment(GREENE, "NEW TO.A.1")))
    wider = product("WCNSGF", segment(TANEY, "EXA TO.A.1"), segment(GREENE, "CON TO.A.1"), issued=10)
    assert toned(office.receive(wider)) == [("TOA", {TANEY})]


def test_a_county_cleared_and_added_again_is_toned_again():
    office = Office()
    for minute, action in enumerate(("NEW", "CAN")):
        office.receive(product("WCNSGF", segment(GREENE, f"{action} TO.A.1"), issued=minute))
    assert toned(office.receive(product("WCNSGF", segment(GREENE, "EXA TO.A.1"), issued=5)))


@pytest.mark.parametrize(("action", "bbb"), [("NEW", ""), ("NEW", "CCA"), ("COR", "CCA")])
def test_a_resent_or_corrected_warning_replaces_the_first_without_tones(action, bbb):
    office = Office()
    office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")))
    [message] = office.receive(product("TORSGF", segment(GREENE, f"{action} TO.W.1"), issued=2, bbb=bbb))
    assert (message.nnn, message.toned) == ("TOR", False)
    assert office.on_air == [message]


def test_a_correction_that_adds_a_county_tones_that_county_alone():
    office = Office()
    office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")))
    sent = office.receive(product("TORSGF", segment([GREENE, TANEY], "NEW TO.W.1"), issued=2, bbb="CCA"))
    assert toned(sent) == [("TOR", {TANEY})]
    assert office.on_air == sent


def test_a_withdrawn_warning_is_not_toned_again_when_resent():
    office = Office()
    office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")))
    office.withdraw()
    assert toned(office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1"), issued=2))) == []


def test_another_warning_under_an_etn_used_twice_is_toned():
    office = Office()
    office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1", until=30)))
    assert toned(office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1", until=55), issued=20)))


def test_a_county_in_two_segments_of_one_warning_is_toned_once():
    parts = segment(GREENE, "NEW FF.W.1"), segment([GREENE, TANEY], "NEW FF.W.1")
    assert toned(Office().receive(product("FFWSGF", *parts))) == [("FFW", {GREENE}), ("FFW", {TANEY})]


def test_a_warning_that_is_already_over_is_not_toned():
    part = segment(GREENE, "NEW TO.W.1", until=10, purge=30)
    assert toned(Office().receive(product("TORSGF", part), now=15)) == []


def test_an_office_may_tone_extensions_but_not_one_whose_issuance_it_missed():
    office = Office(products={"FF.W": {"core": Signals(alert=(Action.NEW,), same=(Action.EXT,))}})
    extended = [product("FFWSGF", segment(GREENE, "EXT FF.W.1", until=90 + n), issued=n) for n in (1, 2)]
    tones = [office.receive(text)[0].tone for text in (*extended, extended[-1])]
    assert tones == ["N", " ", "N"]


class TestFringe:
    @pytest.fixture
    def office(self):
        return Office(transmitter(core=[GREENE], fringe=[TANEY]), products={"TO.W": {"fringe": Signals()}})

    def test_a_fringe_county_alone_gets_the_fringe_setting(self, office):
        [message] = office.receive(product("TORSGF", segment(TANEY, "NEW TO.W.1")))
        assert (message.areas, message.toned, message.interrupt) == ({TANEY}, False, False)

    def test_it_is_left_out_of_the_tones_but_not_of_the_warning(self, office):
        assert toned(office.receive(product("TORSGF", segment([GREENE, TANEY], "NEW TO.W.1")))) == [
            ("TOR", {GREENE})
        ]
        office.receive(product("SVSSGF", segment(GREENE, "CAN TO.W.1"), issued=5))
        assert [message.nnn for message in office.hears(TANEY)] == ["TOR"]

    def test_an_emergency_tones_it_all_the_same(self, office):
        warning = product("TORSGF", segment([GREENE, TANEY], "NEW TO.W.1", text=EMERGENCY))
        assert toned(office.receive(warning)) == [("TOR", {GREENE, TANEY})]


class TestRaised:
    def follow(self, office, hazard, text, issued=5, action="CON"):
        part = segment(CHRISTIAN, f"{action} {hazard}.1", text=text)
        return toned(office.receive(product("SVSSGF", part, issued=issued)))

    def warned(self, hazard, **details):
        office = Office()
        office.receive(product("TORSGF", segment([GREENE, CHRISTIAN], f"NEW {hazard}.1", **details)))
        return office

    @pytest.mark.parametrize(
        ("hazard", "text", "nnn"),
        [
            ("TO.W", EMERGENCY, "TOR"),
            ("TO.W", POLYGON + "TORNADO DAMAGE THREAT...CATASTROPHIC", "TOR"),
            ("SV.W", POLYGON + "THUNDERSTORM DAMAGE THREAT...DESTRUCTIVE", "SVR"),
            ("FF.W", "This is a FLASH FLOOD\nEMERGENCY for Ozark.", "FFW"),
        ],
    )
    def test_a_follow_up_that_declares_an_emergency_is_toned_once_as_a_warning(self, hazard, text, nnn):
        office = self.warned(hazard)
        assert self.follow(office, hazard, text) == [(nnn, {CHRISTIAN})]
        assert self.follow(office, hazard, text, issued=10) == []

    def test_an_emergency_goes_ahead_of_a_cancellation_in_the_same_statement(self):
        parts = segment(GREENE, "CAN TO.W.1"), segment(CHRISTIAN, "CON TO.W.1", text=EMERGENCY)
        sent = self.warned("TO.W").receive(product("SVSSGF", *parts, issued=5))
        assert [(message.tone, message.replaces) for message in sent] == [("A", ()), ("N", (1,))]

    def test_an_emergency_from_the_start_is_not_toned_again(self):
        assert self.follow(self.warned("TO.W", text=EMERGENCY), "TO.W", EMERGENCY) == []

    @pytest.mark.parametrize(
        ("action", "text"),
        [
            ("CON", "The tornado emergency is no longer in effect."),
            ("CON", "This area is in a flash flood emergency."),
            ("CON", POLYGON + "TORNADO DAMAGE THREAT...CONSIDERABLE"),
            ("CAN", EMERGENCY),
        ],
    )
    def test_what_is_no_emergency(self, action, text):
        assert self.follow(self.warned("TO.W"), "TO.W", text, action=action) == []


@pytest.mark.parametrize(("position", "tone"), [("27.5N 90.1W", "A"), ("22.0N 90.1W", "N")])
def test_a_cyclone_advisory_is_toned_only_inside_the_box(position, tone):
    box = ToneBox(south=25, west=-95, north=31, east=-85)
    office = Office(products={"TCP": {"tone_box": box, "nnn": "HLS", "automatic": True}})
    text = f"...ALMA MOVING NORTH...\n\nLOCATION...{position}\n\nAlma is a hurricane."
    [message] = office.receive(product("TCPAT1", office="KNHC", text=text))
    assert message.tone == tone


@pytest.mark.parametrize(
    ("own", "unheard", "sent"),
    [
        ("SVS", "TOR", "TOR"),
        ("MWS", "SMW", "SMW"),
        ("WWY", "WSW", "WSW"),
        ("TOR", "SVR", "TOR"),
        ("FFS", "FLS", "FFS"),
    ],
)
def test_a_toned_statement_or_advisory_takes_the_code_of_an_unheard_warning(own, unheard, sent):
    crs = CrsMessage(
        pil=f"STL{own}SGF", created=START, effective=START, expires=None, text="Words.", tone=Tone.ALERT
    )
    assert with_tones(crs, UnheardTones(unheard, Tone.ALERT, False, frozenset()), [GREENE]).nnn == sent
