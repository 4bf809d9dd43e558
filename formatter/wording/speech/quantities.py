"""Numbers: units, ranges, fractions, decimals and signs."""

from functools import partial
from typing import NamedTuple

from formatter.crs import Language
from formatter.wording.speech.geography import ROADS
from formatter.wording.speech.rule import Match, Rule, either, glossary, text_before, word_after, word_before


class _Unit(NamedTuple):
    one: str
    many: str
    spanish: str


_KNOTS = _Unit("knot", "knots", "nudos")
_HOURS = _Unit("hour", "hours", "horas")
_POUNDS = _Unit("pound", "pounds", "libras")
_UNITS = {
    "MPH": _Unit("mile per hour", "miles per hour", "millas por hora"),
    "KM/H": _Unit("kilometer per hour", "kilometers per hour", "kilometros por hora"),
    "KT": _KNOTS,
    "KTS": _KNOTS,
    "NM": _Unit("nautical mile", "nautical miles", "millas nauticas"),
    "MI": _Unit("mile", "miles", "millas"),
    "KM": _Unit("kilometer", "kilometers", "kilometros"),
    "FT": _Unit("foot", "feet", "pies"),
    "CM": _Unit("centimeter", "centimeters", "centimetros"),
    "MB": _Unit("millibar", "millibars", "milibares"),
    "CFS": _Unit("cubic foot per second", "cubic feet per second", "pies cubicos por segundo"),
    "KCFS": _Unit(
        "thousand cubic feet per second", "thousand cubic feet per second", "mil pies cubicos por segundo"
    ),
    "HR": _HOURS,
    "HRS": _HOURS,
    "SEC": _Unit("second", "seconds", "segundos"),
    "SM": _Unit("mile", "miles", "millas"),
    "MHZ": _Unit("megahertz", "megahertz", "megahercios"),
    "LB": _POUNDS,
    "LBS": _POUNDS,
    "YDS": _Unit("yard", "yards", "yardas"),
    "YRS": _Unit("year", "years", "anios"),
}
_SIGNS = {
    Language.ENGLISH: {
        **{"%": "percent", "<": "less than", ">": "more than", "<=": "at most", ">=": "at least"},
        **{"-": "minus", "#": "number", "~": "about", "+": "or more", "plus": "plus", "to": "to"},
    },
    Language.SPANISH: {
        **{"%": "por ciento", "<": "menos de", ">": "mas de", "<=": "hasta", ">=": "al menos"},
        **{"-": "menos", "#": "numero", "~": "cerca de", "+": "o mas", "plus": "mas", "to": "a"},
    },
}
_FRACTIONS = {
    **{"1/2": "one half", "1/3": "one third", "2/3": "two thirds"},
    **{"1/4": "one quarter", "3/4": "three quarters", "1/8": "one eighth", "1/10": "one tenth"},
}
_SINGULAR = {"inches": "inch", "miles": "mile", "feet": "foot"}
_PLURAL = f"({either(_SINGULAR)})"
_NUMBER = r"\d{1,9}(?:,\d{3}){0,3}(?:\.\d{1,9})?"
_METRIC = rf"{_NUMBER}(?: to {_NUMBER})? ?(?:KM/H|KM|MM|CM)\b"


def quantity_rules(language: Language) -> list[Rule]:
    signs = _SIGNS[language]
    rules = [
        # A metric figure that repeats the one before it.
        Rule(
            "KM MM CM", rf"\b(MPH|MI|miles|millas|inches|pulgadas)(?: \({_METRIC}\)|\.\.\.{_METRIC})", "{1}"
        ),
        Rule("KM M", rf"(?<![\d.,]){_NUMBER} ?K?M ?/ ?(?={_NUMBER} ?(?:MILES|FT))", ""),
        Rule(".", r"\.(?<![\w.]\.)(?=\d)", "0."),
        # The mark that ends a range serves for both of its figures.
        Rule('" %', r'(?<=\d)["%](?=-\d[\d.]*["%])', ""),
        Rule(
            "-", rf"(?<![\w.,/-])({_NUMBER})(?:-| - )(?=({_NUMBER})(?![\d/-]))", partial(_range, signs["to"])
        ),
        Rule("%", r" ?%", f" {signs['%']}"),
        Rule("< > # ~", r"([<>]=?|[#~]) ?(?=\d)", lambda found: f" {signs[found[1]]} "),
        Rule("-", r"(?<![^ (])-(?=\d)", f"{signs['-']} "),
        Rule("+", r"(?<![^ (])\+(?=\d)", f"{signs['plus']} "),
        Rule("+", r'(?<=\d)("?)\+(?!\d)', f"{{1}} {signs['+']}"),
        Rule(
            (unit.partition("/")[0] for unit in _UNITS),
            rf"(?<=\d)[ -]?({either(_UNITS)})\b(\.(?=,| (?-i:[a-z])))?",
            partial(_unit, language),
        ),
    ]
    if language is Language.SPANISH:
        return [*rules, glossary({"MPH": _UNITS["MPH"].spanish})]
    return [
        *rules,
        Rule("'", r"\b([2-7])' ?(\d|1[01])\b(?:\"|'')?", "{1} foot {2}"),
        Rule("IN", r"(?<=\d)(?:IN\b| IN\b(?=[.,)]|$| OF\b|/H))", _inches),
        Rule('"', r'(?<=\d)"', _inch_mark),
        Rule("HR HOUR", r"(?<=[a-z]) ?/ ?(?:HR|HOUR)\b", " per hour"),
        Rule("/", rf"(?<![\d/.])(?:(\d\d?)[ -])?({either(_FRACTIONS)})(?![\d/])(?: {_PLURAL}\b)?", _fraction),
        Rule("Y YO", r"(?<=\d)[ -]?(?:Y/O|YO)\b", " year old"),
        Rule("G", r"(?<=\d) ?G(?=\d\d\b)", " gusting to ", any_case=False),
        Rule("F", r"(?<=\d)(?:F| degrees F| DEGREES F)\b", _fahrenheit, any_case=False),
        glossary({unit: _UNITS[unit].many for unit in ("MPH", "KTS", "CFS")}),
    ]


def _range(to: str, found: Match) -> str:
    low, high = (float(number.replace(",", "")) for number in found.groups())
    return f"{found[1]} {to} " if low < high and word_before(found).upper() not in ROADS else found[0]


def _unit(language: Language, found: Match) -> str:
    unit = _UNITS[found[1].upper()]
    if language is Language.SPANISH:
        return f" {unit.spanish}"
    qualifies = found[0][0] == "-" or (unit.one == "foot" and word_after(found).upper() in {"WIND", "WINDS"})
    return f" {unit.one if qualifies or _is_one(found) or found[1].upper() == 'HR' else unit.many}"


def _is_one(found: Match) -> bool:
    return text_before(found).rpartition(" ")[2] == "1"


def _fraction(found: Match) -> str:
    if word_before(found).upper() in ROADS:
        return found[0]
    whole, part, unit = found.groups("")
    if whole:
        return f"{whole} and {_FRACTIONS[part]} {unit}".rstrip()
    return f"{_FRACTIONS[part]} {_SINGULAR.get(unit.lower(), '')}".rstrip()


def _inches(found: Match) -> str:
    return " inch" if _is_one(found) else " inches"


def _inch_mark(found: Match) -> str:
    closes_quotation = ' "' in f" {text_before(found)}"
    return found[0] if closes_quotation else _inches(found)


def _fahrenheit(found: Match) -> str:
    names_road = not ROADS.isdisjoint(text_before(found).upper().split()[-2:])
    return found[0] if names_road else " degrees Fahrenheit"
