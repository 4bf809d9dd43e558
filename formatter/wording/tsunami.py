"""Orders a tsunami message, and words its data: the earthquake, and the waves forecast and measured."""

import re

from formatter.crs import Language
from formatter.products.dates import minutes_of
from formatter.wording.spoken_time import clock_face

_FLAGS = re.MULTILINE | re.IGNORECASE
# What is only for the eye: the addressee, the legends of tables, and titles that the sentences replace.
_UNSPOKEN = re.compile(
    r"^(?:TO|SUBJECT) - .*(?:\n.+)*|^ *(?:LAT|LON|TIME|AMPL|PER|NOTE|DART) +- .*(?:\n {5,}.+)*\n?"
    r"|^AN EARTHQUAKE HAS OCCURRED WITH THESE PRELIMINARY PARAMETERS$|^EVALUATION$(?!\n-)"
    r"|^PRELIMINARY EARTHQUAKE PARAMETERS.*\n-+$"
    r"|^ *\* (?:The following parameters are|(?:Forecast|Observed) (?:max )?tsunami \w+ is the).*(?:\n .+)*",
    _FLAGS,
)
_PARAMETER = (
    r" *\*? *(MAGNITUDE|ORIGIN TIME|COORDINATES|DEPTH|LOCATION)(?: +- +| {2,})(.*)(?:\n {12,}\S.*)*\n?"
)
_PARAMETERS = re.compile(rf"^(?:{_PARAMETER}){{3,}}", _FLAGS)
_PLACED = re.compile(r"(?:\d+ MILES|(?:NORTH|SOUTH|EAST|WEST)\w* OF|OFF|NEAR|IN) ", re.IGNORECASE)
_LOCAL_TIME = re.compile(r"(\d{3,4}) +(?:([AP]M) +)?([A-Z]{3,4})\b", re.IGNORECASE)

_SITE = r"^ {0,4}(?P<site>[A-Z][\w.' /-]{1,40}?) +"
_HEIGHT = r"(?P<height>(?:less than )?\d[\d.]*(?:- ?\d[\d.]*)? ?FT)"
_TIMED_ROW = re.compile(
    rf"{_SITE}(?P<time>\d{{4}} +[A-Z]{{3,4}}) +[A-Z]{{3}} +\d\d?(?: +(?P<hours>\d+) HRS)?(?: +{_HEIGHT})? *$",
    _FLAGS,
)
_GAUGE_ROW = re.compile(rf"{_SITE}[\d.]+[NS] +[\d.]+[EW] +\d{{4}}Z? +[\d.]+M */ *{_HEIGHT}.*$", _FLAGS)
_RULED = re.compile(r"^ *(?:-{3,}(?: +-{3,})+|-{50,}) *$", _FLAGS)
_SECTION = re.compile(r"^(?=\S.*\n-{4,}$|EVALUATION$|MEASUREMENTS OR REPORTS)", _FLAGS)
# The warned coasts stand under UPDATES. Other sections follow these.
_FIRST_SECTIONS = ("UPDATES", "EVALUATION", "RECOMMENDED ACTIONS", "PRELIMINARY EARTHQUAKE")
_TOLD_EARTHQUAKE = re.compile(r"EARTHQUAKE\s+WITH\s+(?:A\s+)?PRELIMINARY\s+MAGNITUDE", re.IGNORECASE)


def tsunami_data_in_words(text: str) -> str:
    """Return a tsunami message with what to do ahead of its data, and that in words."""
    if "TSUNAMI" not in text.upper() or not (_PARAMETERS.search(text) or _GAUGE_ROW.search(text)):
        return text
    top, *sections = _SECTION.split(f"\n{text}\n\n")
    text = "".join(map(_with_rows_read, (top, *sorted(sections, key=_rank))))
    return _PARAMETERS.sub("" if _TOLD_EARTHQUAKE.search(text) else _earthquake, _UNSPOKEN.sub("", text))


def _rank(section: str) -> int:
    ranks = (rank for rank, title in enumerate(_FIRST_SECTIONS) if section.upper().startswith(title))
    return next(ranks, len(_FIRST_SECTIONS))


def _with_rows_read(section: str) -> str:
    if not (_GAUGE_ROW.search(section) or _TIMED_ROW.search(section)):
        return section
    paragraphs = section.split("\n\n")
    # A table's headings are whatever stands above its rule.
    section = "\n\n".join(_RULED.split(each)[-1] for each in paragraphs)
    is_measured = "OBSERV" in section[:20].upper()
    return _TIMED_ROW.sub(_measured if is_measured else _forecast, _GAUGE_ROW.sub(_measured, section))


def _earthquake(block: re.Match[str]) -> str:
    found = {name.upper(): " ".join(value.split()) for name, value in re.findall(_PARAMETER, block[0], re.I)}
    size, place = found.get("MAGNITUDE", "").partition(" ")[0], found.get("LOCATION", "")
    time = _clock_time(found.get("ORIGIN TIME", ""))
    words = (
        "An earthquake",
        size and f"of preliminary magnitude {size}",
        "occurred",
        place if _PLACED.match(place) or not place else f"near {place}",
        time and f"at {time}",
    )
    return f"\n{' '.join(filter(None, words)).rstrip('.')}.\n\n"


def _forecast(row: re.Match[str]) -> str:
    details = (row["hours"] and f"last {row['hours']} hours", row["height"] and f"reach {_feet(row)}")
    more = " and ".join(filter(None, details))
    return f"\nAt {_site(row)}, waves start at {_clock_time(row['time'])}{more and f', and {more}'}.\n"


def _measured(row: re.Match[str]) -> str:
    return f"\nAt {_site(row)}, the measured height was {_feet(row)}.\n" if row["height"] else ""


def _site(row: re.Match[str]) -> str:
    return " ".join(row["site"].split()).removesuffix(" HI")


def _feet(row: re.Match[str]) -> str:
    return re.sub(r"- ?", " to ", row["height"])


def _clock_time(written: str) -> str:
    if not (found := _LOCAL_TIME.match(written)):
        return ""
    clock, half, zone = found.groups()
    return f"{clock_face(minutes_of(clock, half), Language.ENGLISH)} {zone}"
