"""Times of day, days and dates."""

from functools import partial

from formatter.crs import Language
from formatter.products.dates import MONTHS, SPANISH_MONTHS, UTC_OFFSET_HOURS, WEEKDAYS
from formatter.wording.speech.rule import (
    Match,
    Rule,
    either,
    glossary,
    in_capitals,
    word_after,
    word_before,
    word_set,
)

DAY_NAMES = {
    **{day[:3].upper(): day for day in WEEKDAYS},
    **{"TUES": "Tuesday", "THUR": "Thursday", "THURS": "Thursday"},
}
LOCAL_ZONE = either(zone for zone, offset in UTC_OFFSET_HOURS.items() if offset)
_NAMED_TIMES = ("noon", "midnight", "mediodia", "medianoche")
CLOCK_TIME = "|".join((r"\d\d?(?::\d\d)? [AP]M", *_NAMED_TIMES))
CLOCK_TIME_CUES = (" AM", " PM", *map(str.upper, _NAMED_TIMES))  # each such time holds one, in capitals

_MONTH_NAMES = {month[:3].upper(): month for month in MONTHS if month != "May"}
_DAY_PARTS = word_set("NIGHT MORNING AFTERNOON EVENING AFTN")
_BEFORE_A_DAY = word_set("THROUGH THRU ON BY UNTIL LATE EARLY INTO FROM FOR AM PM")
_AFTER_A_DAY = word_set("THROUGH THRU AND INTO TO THEN WITH BEFORE AS AT WILL")
_CONTINUES_A_TIME = frozenset({*UTC_OFFSET_HOURS, *(day.upper() for day in WEEKDAYS)})


def spoken_date(month: int, day: int, language: Language) -> str:
    if language is Language.SPANISH:
        return f"{day} de {SPANISH_MONTHS[month - 1]}"
    return f"{MONTHS[month - 1]} {day}"


def calendar_rules(language: Language) -> list[Rule]:
    to = "a" if language is Language.SPANISH else "to"
    rules = [
        Rule("M", r"(?<=\d) ?([AP])\.M\b\.?", _dotted_half),
        Rule("NOON MIDNIGHT", r"\b12(?::?00)? (noon|midnight)\b", "{1}"),
        # M is the cue of "a.m.", which has become AM by now.
        Rule("AM PM M", r"(?<![\d:])(\d\d?)(?::?(\d\d)(?::\d\d)?)? ?([AP]M)\b", _clock_time),
        Rule("AM PM M", rf"(?<=[AP]M)\. ({LOCAL_ZONE})\.(?= \w+ \d)", " {1},"),
        # The same time again in universal time tells a listener nothing.
        Rule("UTC", rf"\b({LOCAL_ZONE}) ?(?:\(\d{{4}} UTC\)|\.\.\.\d{{4}} UTC)", "{1}"),
        Rule("UTC GMT Z", r"\b([01]\d|2[0-3])([0-5]\d)(?: ?UTC| GMT|Z)\b", "{1}:{2} UTC"),
        Rule(
            "/",
            rf"\b({LOCAL_ZONE}) ?/ ?((?:{CLOCK_TIME}) (?:{LOCAL_ZONE}))\b(?: ?/)?",
            "{1} ({2})",
        ),
        Rule("-", r"(\d [AP]M|\bnoon|\bmidnight) ?- ?(?=\d|noon|midnight)", f"{{1}} {to} "),
        Rule("/", r"(?<![\d/.])(\d\d?)/(\d\d?)(?:/(\d{4}|\d\d))?(?![\d/]|\.\d)", partial(_date, language)),
    ]
    if language is Language.ENGLISH:
        rules += [
            Rule(DAY_NAMES, rf"\b({either(DAY_NAMES)})\b", _day),
            glossary({**_MONTH_NAMES, "SEPT": "September"}, followed_by=r"\.?(?= \d)"),
        ]
    return rules


def _dotted_half(found: Match) -> str:
    following = word_after(found)
    ends_sentence = not following or (following.istitle() and following.upper() not in _CONTINUES_A_TIME)
    return f" {found[1].upper()}M{'.' if ends_sentence and found[0].endswith('.') else ''}"


def _clock_time(found: Match) -> str:
    hour, minute, half = found.groups()
    if minute and not (int(hour) <= 12 and int(minute) < 60) and half.upper() == "AM":
        return f"{found[0][:-2].rstrip()} A M"  # a radio station
    return f"{int(hour) or 12}{f':{minute}' if minute else ''} {half.upper()}"


def _date(language: Language, found: Match) -> str:
    month, day, year = found.groups("")
    # Without a year, 1/4 is more likely a fraction and 20/25 a pair of highways.
    is_date = year or month[0] == "0" or word_before(found).upper() in {"ON", "AM", "PM"}
    if not (is_date and 1 <= int(month) <= 12 and 1 <= int(day) <= 31):
        return found[0]
    date = spoken_date(int(month), int(day), language)
    if len(year) != 4:  # "December 13, 22" would sound like two days
        return date
    return f"{date} de {year}" if language is Language.SPANISH else f"{date}, {year}"


def _day(found: Match) -> str:
    """Tells a shortened day from the sun, Sun City and the Mon River."""
    before, after = word_before(found).upper(), word_after(found).upper()
    if after in _DAY_PARTS or after in _MONTH_NAMES or after[:1].isdigit():
        is_day = before != "THE"
    elif after.isalpha() and after not in _AFTER_A_DAY:
        is_day = False
    elif found[0].upper() in {"SUN", "SAT"}:
        is_day = before in _BEFORE_A_DAY or (before == "AND" and not in_capitals(found))
    else:
        is_day = True
    return DAY_NAMES[found[0].upper()] if is_day and not found[0].islower() else found[0]
