"""What each option does to a planned message."""

from datetime import UTC, datetime, time, timedelta

import pytest

from formatter.config import Signals
from formatter.crs import Storage, Tone
from formatter.planning import State, plan, refresh
from formatter.products import Action
from tests.helpers.hearing import (
    ADVISORY,
    CHRISTIAN,
    GREENE,
    NOW,
    WARNING,
    heard,
    message,
    messages,
    office,
    options,
    played,
    product,
    segment,
    single,
    transmitter,
)

LATER = NOW + timedelta(minutes=10)
WIND = product("NPWSGF", segment(ADVISORY, "NEW WI.Y"), overview="A front is coming.")
TORNADO = single("TORSGF", WARNING, "NEW TO.W", ugc="MOC043-077")
NEW = (Action.NEW,)


def configured(key, **changes):
    return office(transmitter(), products={key: changes})


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("area_list", "This applies to Greene County in Missouri."),
        ("issue_time", "Issued at 4:07 PM CDT Tuesday."),
        ("headlines", "A WIND ADVISORY IS IN EFFECT"),
        ("overview", "A front is coming."),
        ("calls_to_action", "Secure outdoor objects."),
        ("supplement", "Gusts are measured at the airport."),
        ("repeat_line", "Repeating, a Wind Advisory has been issued until 5:07 PM CDT"),
        ("time_zone", "CDT"),
    ],
)
def test_a_part_is_said_or_left_out(option, words):
    assert words in heard(WIND, config=configured("WI.Y", **{option: True}))
    assert words not in heard(WIND, config=configured("WI.Y", **{option: False}))


def test_with_no_headline_the_hazard_is_still_named():
    said = heard(WIND, config=configured("WI.Y", headlines=False))
    assert said.startswith("The National Weather Service has issued a Wind Advisory, in effect until 5:07 PM")


def test_a_lead_in_and_a_trailer_are_made_speakable():
    said = heard(WIND, config=configured("WI.Y", lead_in="From the NWS", trailer="See weather.gov"))
    assert said.startswith("From the National Weather Service. A WIND ADVISORY")
    assert said.endswith("Secure outdoor objects. See weather dot gov.")


def test_a_lead_in_takes_the_place_of_a_products_title():
    said = heard(single("HWOSGF", "No hazards."), config=configured("HWO", lead_in="Now the outlook"))
    assert said == "Now the outlook. No hazards."


def test_a_timed_call_to_action_is_for_hazards_that_stand():
    config = configured("WI.Y", timed_call="Gusts top 50 mph", timed_call_minutes=20)
    assert "\x1e20Gusts top 50 miles per hour." in message(WIND, config=config).written()
    assert (
        message(WIND, single("NPWSGF", "Calm.", "CAN WI.Y", at=LATER), config=config).call_to_action is None
    )


def test_a_product_that_is_turned_off_says_why():
    planned, _ = played(configured("WI.Y", enabled=False), WIND)
    assert (planned.messages, planned.reason) == ((), "Wind Advisory is turned off")


@pytest.mark.parametrize("automatic", [True, False])
def test_automatic_or_pending(automatic):
    planned = plan(WIND, configured("WI.Y", automatic=automatic), State(), NOW)
    assert (len(planned.released), len(planned.held)) == (automatic, not automatic)


def test_the_header_options():
    config = configured(
        "WI.Y", nnn="NPW", storage=Storage.ACTIVE, save=True, confirm=True, periodicity_minutes=90
    )
    assert "STLNPWSGF2605052107260505210700013000012ASC N" in message(WIND, config=config).written()


def test_the_default_life_can_override_the_purge_time():
    assert message(WIND, config=configured("WI.Y", default_minutes=20)).expires == NOW + timedelta(minutes=60)
    overridden = configured("WI.Y", default_minutes=20, always_default_expiry=True)
    assert message(WIND, config=overridden).expires == NOW + timedelta(minutes=20)


def test_an_mrd_can_be_turned_off_without_vtec():
    outlook = single("HWOSGF", "No hazards.")
    assert message(outlook).mrd is not None
    assert message(outlook, config=configured("HWO", use_mrd=False)).mrd is None


@pytest.mark.parametrize("stands_alone", [True, False])
def test_a_later_product_replaces_the_last_unless_each_stands_alone(stands_alone):
    first, second = single("PNSSGF", "One."), single("PNSSGF", "Two.", at=LATER)
    crs = message(first, second, config=configured("PNS", stands_alone=stands_alone))
    assert bool(crs.replaces) is not stands_alone


def test_a_transmitter_overrides_the_office():
    quiet = transmitter("JLN", overrides={"TO.W": options("TO.W", core=Signals(), lead_in="Joplin")})
    usual, overridden = messages(TORNADO, config=office(transmitter(), quiet))
    assert (usual.tone, overridden.tone) == (Tone.ALERT, Tone.NONE)
    assert (usual.text.startswith("Joplin"), overridden.text.startswith("Joplin")) == (False, True)


def test_a_product_with_no_ugc_goes_to_the_transmitters_that_take_it():
    declining = transmitter("JLN", overrides={"PNS": options("PNS", takes_uncoded=False)})
    crs = message(product("PNSSGF", overview="Hello."), config=office(transmitter(), declining))
    assert crs.pil == "STLPNSSGF"


def test_one_area_stands_in_for_another():
    elsewhere = single("NPWSGF", ADVISORY, "NEW WI.Y", ugc="MOC097")
    crs = message(elsewhere, config=configured("WI.Y", substitutions={"MOC097": (CHRISTIAN,)}))
    assert crs.areas == (CHRISTIAN,)
    assert "Christian County" in crs.text


def test_tones_follow_the_vtec_action():
    config = configured("TO.W", core=Signals(same=(Action.CON,), interrupt=NEW))
    issued = message(TORNADO, config=config)
    continued = message(
        TORNADO, single("SVSSGF", "Still.", "CON TO.W", ugc="MOC043-077", at=LATER), config=config
    )
    assert (issued.nnn, issued.tone, issued.interrupt) == ("TOR", Tone.NONE, True)
    assert (continued.nnn, continued.tone, continued.interrupt) == ("SVS", Tone.SAME, False)


def test_fringe_areas_have_their_own_tones():
    edge = transmitter(core=frozenset({GREENE}), fringe=frozenset({CHRISTIAN}))
    config = office(edge, products={"TO.W": {"fringe": Signals()}})
    assert message(TORNADO, config=config).areas == (GREENE,)
    assert message(single("TORSGF", WARNING, "NEW TO.W", ugc=CHRISTIAN), config=config).tone is Tone.NONE


@pytest.mark.parametrize(
    ("code", "body", "tone"),
    [
        ("TO.W", "...TORNADO EMERGENCY FOR NIXA...", Tone.ALERT),
        ("FF.W", "This is a flash flood\nemergency for Nixa.", Tone.ALERT),
        ("SV.W", "Wind.\n\n&&\n\nTHUNDERSTORM DAMAGE THREAT...DESTRUCTIVE", Tone.ALERT),
        ("TO.W", "This is no longer a tornado emergency.", Tone.NONE),
    ],
)
def test_a_phrase_or_tag_raises_tones_in_a_follow_up(code, body, tone):
    first = single("TORSGF", "A storm.", f"NEW {code}")
    assert message(first, single("SVSSGF", body, f"CON {code}", at=LATER)).tone is tone


def test_a_flood_watch_can_be_toned_by_its_text():
    config = configured("FA.A", raise_tones_on=("flash flooding",))
    assert (
        message(single("FFASGF", "Flash flooding is possible.", "NEW FA.A"), config=config).tone is Tone.ALERT
    )
    assert message(single("FFASGF", "Rivers may rise.", "NEW FA.A"), config=config).tone is Tone.NONE


def at_night(**changes):
    night = {"blackout_start": time(22), "blackout_end": time(7)}
    return configured("WS.W", core=Signals(alert=NEW), **night, **changes)


def snow(at):
    return single("WSWSGF", "Snow.", "NEW WS.W", at=at, minutes=720)


@pytest.mark.parametrize(
    ("hour", "tone"), [(3, Tone.ALERT), (4, Tone.NONE), (12, Tone.NONE), (13, Tone.ALERT)]
)
def test_a_blackout_runs_across_midnight_in_local_time(hour, tone):
    assert message(snow(datetime(2026, 1, 6, hour, tzinfo=UTC)), config=at_night()).tone is tone


@pytest.mark.parametrize("wanted", [True, False])
def test_tones_sound_when_a_blackout_ends_by_the_new_clock(wanted):
    config = at_night(tone_after_blackout=wanted)
    _, state = played(config, snow(datetime(2026, 3, 8, 5, tzinfo=UTC)))  # the clocks go forward that night
    seven = datetime(2026, 3, 8, 12, tzinfo=UTC)
    assert refresh(config, state, seven - timedelta(minutes=1)).messages == ()
    assert [b.crs.tone for b in refresh(config, state, seven).messages] == [Tone.ALERT] * wanted
