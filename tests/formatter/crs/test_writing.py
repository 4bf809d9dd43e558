"""CRS files as written, and read back."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formatter.crs import CallToAction, CrsMessage, Language, Storage, Tone, has_words, read_crs

NOON = datetime(2025, 5, 6, 12, 0, tzinfo=UTC)
PLAIN = CrsMessage(
    pil="STLHWOSGF", created=NOON, effective=NOON, expires=NOON + timedelta(hours=1), text="Dry."
)
seeded = settings(max_examples=200, derandomize=True, database=None, deadline=None)


def test_the_plainest_message():
    assert (
        PLAIN.written()
        == "\x1baT_ENGSTLHWOSGF25050612002505061200        CD  Nc2505061300\n\nDry.\n\n\x1bb\n"
    )


def test_every_field():
    message = replace(
        PLAIN,
        pil="STLTORKC",
        language=Language.SPANISH,
        periodicity=timedelta(hours=25, minutes=5),
        mrd=7,
        replaces=(107, 12),
        follows=(3,),
        storage=Storage.ACTIVE,
        save=True,
        confirm=True,
        interrupt=True,
        tone=Tone.SAME,
        areas=("MOC077", "MOZ090"),
        expires=None,
        call_to_action=CallToAction(5, "Go."),
    )
    assert message.written() == (
        "\x1baT_SPASTLTORKC 2505061200250506120001010500007R107012F003ASCI MOC077-MOZ090c9999999999"
        "\n\nDry.\n\n\x1e05Go.\n\n\x1bb\n"
    )


def test_times_are_written_in_utc():
    assert replace(PLAIN, created=NOON.astimezone(timezone(timedelta(hours=-5)))).written() == PLAIN.written()


def test_accents_become_plain_letters_and_emoji_are_dropped():
    assert "\nCanon City: go now.\n" in replace(PLAIN, text="Cañon City: go now.\u2705").written()


@seeded
@given(st.text(st.characters() | st.sampled_from("\x1b\x1eab\r")))
def test_no_text_can_end_a_message_or_start_another(text):
    written = replace(PLAIN, text=f"A {text}").written()
    [message] = read_crs(written)
    assert written.isascii()
    assert (written.count("\x1b"), message.call_to_action) == (2, None)


minutes = st.integers(0, 50_000_000).map(lambda n: datetime(2000, 1, 1, tzinfo=UTC) + timedelta(minutes=n))
mrds = st.integers(0, 999)
words = st.lists(st.text("abcXYZ019.,:", min_size=1), min_size=1).map(" ".join)
messages = st.builds(
    CrsMessage,
    pil=st.text("ABCRFZ019", min_size=8, max_size=9),
    created=minutes,
    effective=minutes,
    expires=st.none() | minutes,
    text=st.lists(words, min_size=1, max_size=3).map("\n\n".join),
    areas=st.lists(st.from_regex(r"[A-Z]{2}[CZ1-9][0-9]{3}", fullmatch=True), unique=True).map(tuple),
    language=st.sampled_from(Language),
    periodicity=st.none() | st.integers(1, 99 * 86400).map(lambda seconds: timedelta(seconds=seconds)),
    mrd=st.none() | mrds,
    replaces=st.lists(mrds, max_size=20).map(tuple),
    follows=st.lists(mrds, max_size=10).map(tuple),
    storage=st.sampled_from(Storage),
    save=st.booleans(),
    confirm=st.booleans(),
    interrupt=st.booleans(),
    tone=st.sampled_from(Tone),
    call_to_action=st.none() | st.builds(CallToAction, st.integers(0, 99), words),
).map(lambda message: replace(message, replaces=(), follows=()) if message.mrd is None else message)


@seeded
@given(st.lists(messages, min_size=1, max_size=2))
def test_what_is_written_reads_back_the_same(sent):
    assert read_crs("".join(message.written() for message in sent)) == sent


@pytest.mark.parametrize(
    ("text", "spoken"), [("... 🌪", False), ("", False), ("\x1b ?!", False), ("¡Sí!", True), ("911", True)]
)
def test_only_letters_and_digits_are_words(text, spoken):
    assert has_words(text) is spoken
