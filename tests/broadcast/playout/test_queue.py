"""Real playout with a queue: what goes out, what a decoder reads of it, and what is recorded."""

import csv
from concurrent.futures import Future
from itertools import groupby

import numpy as np
import pytest

from broadcast.air.audio import SAMPLE_RATE, joined
from broadcast.air.same.modulator import tone
from broadcast.air.speech.sentences import spoken_seconds
from broadcast.air.speech.synthesis_queue import already_spoken
from broadcast.air.wav import write_wav
from broadcast.models import Airing, Token, WaitCount
from broadcast.pipeline import message_actions, transmitter_controls
from tests.helpers.multimon import multimon
from tests.helpers.storm_texts import storm_text
from tests.helpers.studio import CHRISTIAN, TONED

Outcome = Airing.Outcome


@pytest.fixture
def studio(studio):
    """With a voice as slow as the real one."""
    studio.voice.speak = lambda sentence: already_spoken(tone(200, spoken_seconds(sentence)))
    return studio


def warn(studio, nnn="SVR", **fields):
    return studio.send(nnn, text=storm_text(nnn), **TONED | fields)


def override(studio, **fields):
    crs = studio.crs("CEM", text="A tank car is leaking. Stay indoors.", **TONED | fields)
    return message_actions.send(studio.office, "Override", {"SGF": crs}, "forecaster", override=True)[0]


def decoded(*audio):
    return [line for line, _ in groupby(multimon(write_wav(joined(audio))))]


def as_logged(airings):
    lines = [line for airing in airings if airing.toned for line in (*airing.headers, "NNNN")]
    return [line for line, _ in groupby(lines)]


def longest_silence(audio):
    sounding = np.flatnonzero(np.concatenate(([1], audio, [1])))
    return np.diff(sounding).max() / SAMPLE_RATE


def test_a_warning_is_short_if_another_comes_during_its_tones_and_is_read_in_full_afterwards(studio):
    first = warn(studio, confirm=True)
    audio = studio.play(10)
    warn(studio, "TOR")
    audio = joined([audio, studio.play(260)])
    short, tornado, whole, *_ = log = studio.log(message__isnull=False)
    assert [each.outcome for each in (short, tornado, whole)] == [Outcome.SHORT, Outcome.AIRED, Outcome.AIRED]
    assert (whole.message, whole.toned, short.verified, 30 < short.seconds < 40) == (first, False, True, True)
    assert decoded(audio) == as_logged(log)
    assert studio.banners() == ["broadcast_confirmed"]


def test_a_long_airing_ends_early_with_its_end_of_message_and_is_not_toned_again(studio):
    warn(studio)
    audio = studio.play(60)
    warn(studio, "TOR")
    audio = joined([audio, studio.play(20)])
    long, tornado = log = studio.log(toned=True)
    assert (long.outcome, long.verified, tornado.queue_wait < 15) == (Outcome.ENDED_EARLY, True, True)
    assert decoded(audio) == as_logged(log)[:-1]
    studio.play(110)
    studio.restart()
    studio.play(5)
    assert (studio.headers(), studio.types()[-1]) == (["SVR-029077", "TOR-029077"], "SVR")


@pytest.mark.parametrize("seconds", [1, 2, 3, 4, 5, 6, 10, 15, 17, 22, 27, 29])
def test_an_override_starts_within_five_seconds_of_any_moment_of_a_toned_airing(studio, seconds):
    first, _ = warn(studio), warn(studio, "FFW")
    audio = studio.play(seconds)
    sent = override(studio)
    audio = joined([audio, studio.play(70)])
    cut, urgent, again, *_ = log = studio.log(toned=True)
    assert (urgent.message, urgent.queue_wait < 4.6, urgent.verified) == (sent, True, True)
    assert (again.message == first) is (cut.outcome == Outcome.INTERRUPTED) is (seconds < 27)
    assert decoded(audio)[:5] == as_logged(log)[:5]
    first.refresh_from_db()
    assert first.first_toned == (cut if cut.headers else again).started
    assert "burst_mismatch" not in studio.banners()


def test_an_untoned_override_does_not_wait_for_the_voice(studio):
    warn(studio)
    studio.play(60)
    studio.voice.speak = lambda sentence: Future()
    sent = override(studio, tone=studio.crs("CEM").tone)
    studio.play(6)
    cut, urgent = studio.log(message__isnull=False)[:2]
    assert (cut.outcome, urgent.message) == (Outcome.ENDED_EARLY, sent)
    assert (urgent.started - sent.released).total_seconds() < 5


def test_the_alarm_sounds_as_soon_as_a_long_wait_is_predicted_and_goes_by_itself(studio):
    for nnn in ("SVR", "FFW"):
        warn(studio, nnn)
    studio.play(1)
    assert studio.banners() == []
    warn(studio, "SQW", areas=(CHRISTIAN,))
    studio.play(1)
    [banner] = studio.office.banners.filter(cleared=None, acknowledged=None)
    assert "the SQW for Christian County in Missouri will wait about 62 s" in banner.text
    studio.play(80)
    assert (studio.banners(cleared=None), studio.banners(acknowledged=None)) == ([], [])


def test_the_alarm_tells_of_a_warning_that_will_expire_first(studio):
    for nnn in ("TOR", "EWW", "TSW", "EVI"):
        warn(studio, nnn)
    warn(studio, minutes=2)
    studio.play(1)
    assert "SVR for Greene County in Missouri will expire before it airs" in studio.office.banners.get().text


def test_play_next_moves_a_waiting_warning_and_plays_a_message_of_another_suite_once(studio):
    roundup = studio.send("HWR", text="Skies were clear.")
    studio.play(1)
    *_, last = (warn(studio, nnn) for nnn in ("SVR", "TOR", "FFW"))
    studio.play(1)
    for message in (last, roundup):
        transmitter_controls.play_next(studio.office, message.number, "forecaster")
    studio.play(400)
    assert studio.types()[:5] == ["HWR", "TOR", "FFW", "SVR", "HWR"]
    assert studio.types().count("HWR") == 2


def test_waits_are_recorded_from_the_arrival_of_the_warning_whose_tones_a_follow_up_carries(studio, storm):
    warn(studio, "EWW")
    studio.play(1)
    tornado = storm.send(studio.office, "tornado").messages.get(transmitter="SGF")
    studio.play(10)
    storm.send(studio.office, "tornado_update")
    studio.play(150)
    first, second = studio.log(toned=True)
    tornado.refresh_from_db()
    assert (second.message != tornado, second.arrived, tornado.first_toned) == (
        True,
        tornado.arrived,
        second.started,
    )
    assert tornado.tone_wait == second.tone_wait == pytest.approx(first.seconds, abs=0.1)
    assert 17 < second.instruction_wait - second.tone_wait < 45
    counts = WaitCount.objects.filter(measure="tone_wait").values_list("bound", "count")
    assert dict(counts) == {1: 2, 45: 1}  # Branson has the tornado warning too


@pytest.mark.parametrize("heard", [False, True])
def test_a_station_fills_the_air_while_a_forecast_is_being_voiced(studio, heard):
    studio.play(30, heard=heard)
    studio.voice.speak = lambda sentence: Future()
    studio.send("ZFP")
    assert longest_silence(studio.play(90, heard=heard)) < 4
    assert {airing.pil for airing in studio.log()} == {"STATIONID", "TIME"}


def test_an_idle_station_that_someone_hears_is_never_silent_for_long(studio):
    assert longest_silence(studio.play(130, heard=True)) < 4


def test_waits_show_in_the_as_run_log_the_api_and_the_metrics(studio, client, member, bearer):
    warn(studio)
    second = warn(studio, "FFW")
    studio.play(200)
    wait = studio.log(toned=True)[1].tone_wait
    client.force_login(member())
    assert f"{wait:.0f} s for tones" in client.get("/SGF/as-run").text
    rows = csv.DictReader(b"".join(client.get("/SGF/as-run.csv").streaming_content).decode().splitlines())
    assert sorted(row["tone_wait"] for row in rows if row["same_headers"]) == ["0.0", f"{wait:.1f}"]

    reader = bearer(Token.Scope.READ)
    fields = reader.get(f"/api/offices/SGF/messages/{second.number}").json()
    assert (fields["tone_wait"], fields["first_toned"] > fields["arrived"]) == (round(wait, 1), True)
    metrics = reader.get("/metrics").text
    assert 15 < wait < 60
    for bound, count in (("15.0", 1), ("60.0", 2), ("+Inf", 2)):
        assert f'nwrweb_tone_wait_seconds_bucket{{le="{bound}",office="SGF"}} {count}.0' in metrics
