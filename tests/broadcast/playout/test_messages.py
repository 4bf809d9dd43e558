"""Which rows play, and when they stop."""

from datetime import timedelta

import numpy as np

from broadcast.air.audio import SAMPLE_RATE
from broadcast.air.same.modulator import tone
from broadcast.air.wav import write_wav
from broadcast.models import AirState
from broadcast.pipeline import message_actions
from broadcast.playout.recordings import make_recording
from formatter.crs import Language
from tests.helpers.studio import OREGON, TONED


def test_the_hourly_roundup_plays_where_its_areas_are_and_replaces_the_last(studio):
    studio.take_file("HWR", text="It was cold.", areas=(OREGON,))
    studio.play(10)
    latest, taken = studio.take_file("HWR", text="It was warm.", areas=(OREGON,)), studio.now
    studio.play(20)
    assert studio.log("SGF") == []
    assert {airing.message for airing in studio.log("ALT", started__gt=taken)} == {latest, None}
    assert [airing.pil for airing in studio.log("ALT")][:3] == ["STLHWRSGF", "STATIONID", "TIME"]


def test_a_late_roundup_does_not_overwrite_a_newer_one(studio):
    newer, earlier = studio.take_file("HWR"), studio.crs("HWR").created - timedelta(minutes=30)
    studio.take_file("HWR", text="It was cold.", created=earlier, effective=earlier)
    studio.play(20)
    assert {airing.message for airing in studio.log()} == {newer, None}


def test_their_mrds_never_replace_ours_nor_ours_theirs(studio, storm):
    ours = storm.send(studio.office, "tornado").messages.get(transmitter="SGF")
    theirs = studio.take_file("SPS", mrd=ours.mrd, replaces=(ours.mrd,))
    studio.play(70)
    assert ours.airings.count() > 1
    storm.send(studio.office, "tornado_update")
    updated = studio.now
    studio.play(40)
    assert theirs.airings.filter(started__gt=updated + timedelta(seconds=10)).exists()


def test_a_message_plays_on_until_its_replacement_takes_effect(studio):
    old, new = studio.take_file("PNS"), studio.take_file("PNS", starts=3, text="The office has moved.")
    studio.play(100)
    studio.restart()
    studio.play(100)
    effective = new.crs.effective
    assert effective - timedelta(seconds=15) < old.airings.latest("started").started <= effective
    assert new.airings.earliest("started").started >= effective


def test_a_message_replaced_by_type_stays_replaced(studio):
    studio.office.suites.filter(name="General").update(replacements=[["SPS", "NOW"]])
    old = studio.take_file("NOW")
    studio.take_file("SPS", minutes=2)
    studio.play(10)
    studio.skip(minutes=30)
    studio.play(70)
    old.refresh_from_db()
    assert (old.standing, set(studio.types())) == ("replaced", {"SPS"})


def test_a_removed_message_stops_and_its_removal_never_airs(studio):
    message = studio.send("PNS")
    studio.play(2)
    message_actions.remove(studio.office, [message.number], "forecaster")
    assert not studio.play(20).any()
    assert [airing.outcome for airing in studio.log()] == ["removed"]


def test_a_recording_airs_in_place_of_the_text(studio):
    recording = make_recording(studio.office, write_wav(tone(700, 3, 48_000), 48_000))
    studio.send("PNS", recording, text="These words are not spoken.")
    first_second = studio.play(1)
    assert np.abs(np.fft.rfft(first_second, SAMPLE_RATE)).argmax() == 700
    assert studio.voice.said == []


def test_each_language_has_its_own_pronunciations(studio):
    studio.office.pronunciations.create(written="Nevada", spoken="nuh-vay-duh")
    studio.send("PNS", text="Rain in NEVADA.")
    studio.send("SPS", text="Lluvia en Nevada.", language=Language.SPANISH)
    studio.play(1)
    assert set(studio.voice.said) == {"rain in nuh-vay-duh.", "lluvia en nevada."}


def test_an_idle_station_speaks_only_while_somebody_listens(studio):
    assert not studio.play(100).any()
    assert studio.play(70, heard=True).any()
    assert [airing.pil for airing in studio.log()[:4]] == ["STATIONID", "TIME"] * 2
    assert studio.banners() == []


def test_a_transmitter_that_is_disabled_or_deleted_stops(studio, storm):
    storm.send(studio.office, "tornado")
    studio.play(2)
    disabled = studio.transmitter("SGF")
    disabled.enabled = False
    disabled.save()
    studio.transmitter("BRA").delete()
    studio.play(2)
    assert [airing.outcome for airing in studio.log() + studio.log("BRA")] == ["stopped"] * 2


def test_memory_does_not_grow_with_history(studio):
    for _ in range(5):
        studio.send("CEM", minutes=2, text="Stay inside.", **TONED)
        studio.play(40)
        studio.skip(minutes=5)
    assert len(AirState.of(studio.transmitter()).memory.aired) <= 4
    assert len(studio.headers()) == 5
