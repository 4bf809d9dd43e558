"""Reads observations coded in SHEF's .B format, as temperature and precipitation summaries are."""

import re

from formatter.wording.tables.cells import NUMBER, amount, cells, station_name

_FORMAT_LINE = re.compile(r"^\.BR? +\w+ +\d{4,8} +(?:[A-Z]{1,2} +)?(.*)", re.MULTILINE)
_STATION = re.compile(r" *\w{3,8} *:([^:]{1,60}):(.*)")
_ELEVATION = re.compile(r" -?\d+$")
_FLOOD_STAGE = re.compile(r" \d+\.\d$")
_NOT_FOR_THE_EAR = re.compile(r"DENOTES|INDICATES| = |[/:] .*[/:] ", re.IGNORECASE)
# A parameter's first two letters name what is measured; a temperature's sixth, which extreme.
_ELEMENTS = {
    **{"TX": ("high", ""), "TN": ("low", ""), "TA": ("temperature", "")},
    **{"PP": ("precipitation", "inches"), "SF": ("snowfall", "inches"), "SD": ("snow depth", "inches")},
    **{"HG": ("stage", "feet"), "HP": ("pool elevation", "feet"), "TW": ("water temperature", "")},
    "GD": ("frost depth", "inches"),
}
_EXTREMES = {**dict.fromkeys("XRSTUVWY", "TX"), **dict.fromkeys("NDEGHIJKLMP", "TN")}


def observations_in_words(text: str) -> str:
    if not _FORMAT_LINE.search(text):
        return text
    said: list[str] = []
    parameters: list[str] = []
    has_elevations = "ELEV" in text.upper()
    in_legend = False
    for line in text.split("\n"):
        if format_line := _FORMAT_LINE.match(line):
            parameters = _measured(format_line[1])
            said.append("")
        elif line.upper().startswith(".END"):
            parameters = []
            said.append("")
        elif line.lstrip().startswith(":"):
            comment = line.lstrip()[1:].strip()
            in_legend = bool(_NOT_FOR_THE_EAR.search(comment)) or (in_legend and bool(comment))
            sentence, stop, _ = comment.partition(".  ")
            said.append(f"{sentence}." if stop else "" if in_legend or len(cells(comment)) > 1 else comment)
        elif parameters and (station := _STATION.fullmatch(line)):
            name = " ".join(station[1].strip("* ").split())
            name = station_name((_ELEVATION if has_elevations else _FLOOD_STAGE).sub("", name))
            # Each colon opens or closes a comment.
            said += ["", _report(name, parameters, "".join(station[2].split(":")[::2]))]
        else:
            said.append(line)
    return "\n".join(said)


def _measured(fields: str) -> list[str]:
    """The fields that have a column. Those that begin with D set the date and time."""
    return [field for field in map(str.strip, fields.split("/")) if not field.startswith("D")]


def _report(name: str, parameters: list[str], values: str) -> str:
    phrases: dict[str, str] = {}
    for parameter, value in zip(parameters, _measured(values), strict=False):
        element = _EXTREMES.get(parameter[5:6], "TA") if parameter.startswith("TA") else parameter[:2]
        # A second value of an element is for another time, such as a forecast.
        if element not in _ELEMENTS or element in phrases:
            continue
        label, unit = _ELEMENTS[element]
        is_told = (NUMBER.fullmatch(value) or value == "T") and (unit != "inches" or value.strip("0."))
        phrases[element] = f"{label} {amount(value, unit)}" if is_told else ""
    said = ", ".join(filter(None, phrases.values()))
    return said and f"{name}, {said}."
