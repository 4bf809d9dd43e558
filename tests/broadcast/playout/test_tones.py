"""Each area is toned once for a warning, whatever happens to the message or to playout."""

from concurrent.futures import Future

import pytest

from broadcast.air.audio import joined
from broadcast.air.same.receiver import receive
from broadcast.air.wav import write_wav
from broadcast.models import Airing
from broadcast.pipeline import message_actions
from broadcast.pipeline.practice_mode import set_mode
from tests.helpers.multimon import multimon
from tests.helpers.studio import CHRISTIAN, GREENE, TONED

TORNADO = "TOR-029043-029077"


def test_a_tornado_warning_cuts_in_at_once_with_each_transmitters_own_counties(studio, storm):
    studio.send("HWR")
    studio.play(2)
    storm.send(studio.office, "tornado")
    sent = studio.now
    heard = multimon(write_wav(studio.play(45)))
    roundup, warning, *_ = studio.log()
    assert (roundup.outcome, warning.started, warning.suite) == ("interrupted", sent, "Exclusive")
    assert (warning.outcome, warning.verified, warning.tone_hertz) == ("aired", True, 1050)
    assert list(dict.fromkeys(heard)) == [*warning.headers, "NNNN"]
    assert [studio.headers(label) for label in ("SGF", "BRA", "ALT")] == [[TORNADO], ["TOR-029043"], []]
    assert studio.banners() == []


def test_a_restart_does_not_tone_again_what_aired_in_full_nor_its_follow_up(studio, storm):
    storm.send(studio.office, "tornado")
    studio.play(45)
    studio.restart()
    studio.play(5)
    storm.send(studio.office, "tornado_update")
    studio.play(200)
    studio.restart()
    studio.play(5)
    assert studio.headers() == [TORNADO]
    assert studio.log(message__isnull=False)[-1].message.product.awips_id == "SVSSGF"


def test_a_restart_tones_again_what_it_cut_short(studio, storm):
    storm.send(studio.office, "tornado")
    studio.play(20)
    studio.restart()
    studio.play(60)
    assert studio.headers() == [TORNADO, TORNADO]


def test_a_warning_replaced_while_playout_was_down_is_toned_with_the_new_words(studio, storm):
    studio.send("HWR")
    studio.play(15)
    storm.send(studio.office, "tornado")
    studio.skip(minutes=3)
    update = storm.send(studio.office, "tornado_update")
    studio.skip(minutes=15)
    studio.restart()
    studio.play(150)
    assert studio.headers() == [TORNADO]
    assert studio.log(toned=True)[0].message.product == update


def test_a_county_that_is_cancelled_before_the_warning_airs_is_not_toned(studio, storm):
    storm.send(studio.office, "tornado", "tornado_partly_cancelled")
    studio.play(60)
    assert (studio.headers(), studio.headers("BRA")) == (["TOR-029077"], [])


def test_a_follow_up_that_comes_during_the_tones_is_not_toned_again(studio, storm):
    storm.send(studio.office, "tornado")
    studio.play(5)
    storm.send(studio.office, "tornado_update")
    studio.play(90)
    assert studio.headers() == [TORNADO]
    assert studio.log()[1].message.product.awips_id == "SVSSGF"


def test_another_programs_warning_keeps_its_tones_when_it_is_replaced_unaired(studio):
    studio.take_file("TOR", mrd=250, areas=(GREENE, CHRISTIAN), **TONED)
    studio.take_file("SVS", mrd=251, replaces=(250,), areas=(GREENE,))
    studio.play(60)
    assert (studio.headers(), set(studio.types())) == (["TOR-029077"], {"SVS"})


@pytest.mark.parametrize("seconds", [1, 10, 20])
def test_a_message_removed_on_the_air_stops_and_still_ends_for_receivers(studio, seconds):
    message = studio.send("CEM", text="This was sent in error. " * 200, **TONED)
    before = studio.play(seconds)
    message_actions.remove(studio.office, [message.number], "forecaster")
    [reception] = receive(joined([before, studio.play(15)]))
    assert reception.end_bursts == 3
    assert [airing.outcome for airing in studio.log()] == [Airing.Outcome.REMOVED]


def test_a_warning_whose_speech_is_late_is_spoken_by_the_stand_in_without_a_gap(studio):
    hum = studio.voice.speak
    studio.voice.speak = lambda sentence: hum(sentence) if "tornado" in sentence else Future()
    studio.send("TOR", text="A storm is coming. It has a tornado. Take cover.", **TONED)
    studio.play(35)
    airing = studio.log()[0]
    assert (airing.outcome, airing.waited, airing.stood_in) == ("aired", 0, 2)


def test_an_untoned_warning_waits_only_a_few_seconds_for_the_voice(studio):
    studio.voice.speak = lambda sentence: Future()
    studio.send("SVS", text="The tornado is on the ground. Take cover.", interrupt=True)
    studio.play(7)
    airing = studio.log(message__isnull=False)[0]
    assert (airing.outcome, airing.stood_in) == ("aired", 2)


def test_everything_is_practice_while_the_office_is(studio, storm):
    set_mode(studio.office, operational=False, by="focal point")
    storm.send(studio.office, "tornado")
    studio.play(1)
    [airing] = studio.log()
    assert (studio.headers(), airing.tone_hertz, airing.practice) == (["DMO-999000"], 440, True)


def test_going_operational_tones_nothing_unasked_and_drops_what_was_composed(studio, storm):
    set_mode(studio.office, operational=False, by="focal point")
    storm.send(studio.office, "tornado")
    studio.send("CEM", **TONED)
    set_mode(studio.office, operational=True, by="focal point")
    studio.play(90)
    assert (studio.headers(), set(studio.types())) == ([], {"TOR"})


def test_a_summary_that_is_playing_stops_when_its_warning_is_removed(studio, storm):
    studio.office.transmitters.update(summary={"threshold": 1})
    studio.office.config_changed()
    warnings = storm.send(studio.office, "tornado").messages.values_list("number", flat=True)
    while "SUM" not in studio.types():
        studio.play(1)
    message_actions.remove(studio.office, warnings, "forecaster")
    studio.play(30)
    assert [each.outcome for each in studio.log(pil="STLSUMSGF")] == ["removed"]
