"""A message that expires while it is on the air."""

from datetime import timedelta

import pytest

from broadcast.air.audio import joined, silence
from broadcast.air.same.modulator import tone
from broadcast.air.wav import write_wav
from broadcast.playout.recordings import make_recording
from tests.helpers.studio import TEN_SECONDS, TONED

LONG = TEN_SECONDS * 8
WARNING = f"A tornado is near Republic. Take cover now! {LONG}"


def expiring_in(studio, seconds, nnn, recording=None, **fields):
    """The only airing of a message that is sent so many seconds before its expiry."""
    studio.now = studio.now.replace(second=0, microsecond=0) + timedelta(seconds=120 - seconds)
    message = studio.send(nnn, recording, minutes=1, **fields)
    studio.play(45)
    airing = message.airings.get()
    return airing, (airing.ended - message.crs.expires).total_seconds()


@pytest.mark.parametrize("fields", [{}, {"interrupt": True}])
def test_it_ends_with_its_sentence(studio, fields):
    airing, overrun = expiring_in(studio, 5, "ADR", text=LONG, **fields)
    assert 0 <= overrun < 1
    assert (airing.get_outcome_display(), airing.whole) == ("Ended early: the message expired", False)


def test_one_that_expires_in_its_last_sentence_has_aired_in_full(studio):
    airing, overrun = expiring_in(studio, 1, "ADR", text=f"It is {'very ' * 25}cold.")
    assert (airing.outcome, overrun > 0) == ("aired", True)


def test_a_toned_airing_still_ends_its_message(studio):
    airing, overrun = expiring_in(studio, 30, "TOR", text=WARNING, **TONED)
    assert (airing.outcome, airing.verified, overrun < 6) == ("expired", True, True)
    assert studio.banners() == []


def test_a_warning_that_expires_during_its_tones_still_says_what_to_do(studio):
    airing, _ = expiring_in(studio, 3, "TOR", text=WARNING, **TONED)
    assert airing.instructed is not None
    assert (airing.outcome, airing.verified) == ("short", True)


def test_a_warning_that_was_heard_in_part_is_not_called_unaired(studio):
    airing, _ = expiring_in(studio, 5, "TOR", text=WARNING)
    assert (airing.outcome, studio.banners()) == ("expired", [])


def test_a_recording_ends_at_its_next_pause(studio):
    voice = joined([tone(700, 4), silence(0.5), tone(700, 30)])
    airing, overrun = expiring_in(studio, 2, "ADR", make_recording(studio.office, write_wav(voice)))
    assert (airing.outcome, overrun) == ("expired", pytest.approx(2.2, abs=0.2))
