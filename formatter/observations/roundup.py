"""Reads the tables of the hourly roundup (RWR), and writes one from observations."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from formatter.areas import directory
from formatter.areas.distance import POINTS, direction_of
from formatter.areas.states import is_marine
from formatter.observations.airports import airport, identify
from formatter.observations.observation import Observation
from formatter.products.ugc import read_ugc

_UGC = re.compile(r"^!?([A-Z]{2}[CZ]\d{3}[->][-> \nA-Z\d]*?\d{6})-? *$", re.MULTILINE)
_LAND_HEADING = re.compile(r"(?:CITY|STATION|LOCATION)\b.*?(SKY/WX) +(TMP|TEMP) +DP +RH +WIND\b")
_SEA_HEADING = re.compile(r"STATION/POSITION .*TIME")
_WIND = re.compile(rf"\b(?:CALM|(VRB|{'|'.join(POINTS)})(\d+)(?:G(\d+))?)\b")
_PRESSURE = re.compile(r"\b((?:2[5-9]|3[0-2])\.\d\d)([RFS]?)")
_SEA_WIND = re.compile(r"(\d+)/ *(\d+)(?:/ *(\d+))?")
_NUMBER = re.compile(r"(?<![\w/.])-?\d+(?![\w/.])")
_TENDENCIES = {"R": "rising", "F": "falling", "S": "steady"}
_SKY_WORDS = {
    **{"PTCLDY": "partly cloudy", "MOCLDY": "mostly cloudy", "PTSUNNY": "partly sunny"},
    **{"MOSUNNY": "mostly sunny", "MOCLEAR": "mostly clear", "TSTM": "thunderstorm", "THUNDER": "thunder"},
    **{"LGT": "light", "HVY": "heavy", "FRZ": "freezing", "FZ": "freezing", "MIX": "mixed", "BLO": "blowing"},
    **{"BLWG": "blowing", "BLWGSNO": "blowing snow", "BLGSNOW": "blowing snow", "BLGDUST": "blowing dust"},
    **{"PCPN": "precipitation", "DRZL": "drizzle", "SHWR": "shower", "SHWRS": "showers", "SNO": "snow"},
    **{"SNOWSHWR": "snow showers", "SNOSHWR": "snow showers", "FRZRAIN": "freezing rain", "OBSC": "obscured"},
    **{"FRZDRZL": "freezing drizzle", "VOLC": "volcanic", "N/A": "", "MISG": "", "MM": "", "UNKN": ""},
}


@lru_cache(maxsize=8)
def read_roundup(text: str) -> tuple[Observation, ...]:
    """Every station of a roundup, in its order. One that has not reported is there too, with no values."""
    parts = text.upper().split("$$")
    ugcs = (_UGC.search(part) for part in parts)
    areas = [read_ugc("".join(ugc[1].split()) + "-").areas if ugc else () for ugc in ugcs]
    ashore = tuple(dict.fromkeys(area[:2] for each in areas for area in each if not is_marine(area)))
    found: list[Observation] = []
    for part, own in zip(parts, areas, strict=True):
        states = tuple(dict.fromkeys(area[:2] for area in own if not is_marine(area)))
        for each in _read_tables(part.split("\n"), own, states or ashore):
            # Stations at sea are listed along the coast, so an unknown one is near the one before it.
            is_unplaced = each.at_sea and not each.position and found and found[-1].at_sea
            found.append(replace(each, position=found[-1].position) if is_unplaced else each)
    return tuple(found)


def _read_tables(lines: list[str], areas: tuple[str, ...], states: tuple[str, ...]) -> Iterator[Observation]:
    headings: list[str] = []
    for line in lines:
        if _LAND_HEADING.match(line) or _SEA_HEADING.match(line):
            headings = [line]
        elif not (headings and line.strip()):
            continue
        elif line.startswith(" " * 10):
            headings.append(line)
        else:
            read = _at_sea if _SEA_HEADING.match(headings[0]) else _on_land
            if observation := read(line, headings, areas, states):
                yield observation


def _on_land(
    line: str, headings: list[str], areas: tuple[str, ...], states: tuple[str, ...]
) -> Observation | None:
    heading = headings[0]
    sky_at, figures_at, wind_at = heading.index("SKY/WX"), heading.index("DP") - 5, heading.index("WIND")
    station, rest = line[:sky_at].strip(" *"), line[wind_at - 1 :]
    is_absent = "NOT AVBL" in line
    wind, pressure = _WIND.search(rest), _PRESSURE.search(rest)
    temperature, dew_point, humidity = (_number_under(line, heading, name) for name in ("MP", "DP", "RH"))
    if not station or not (is_absent or wind or pressure or temperature is not None):
        return None  # a note below the table
    code = "".join(re.findall(r"\bID (\w{3,5})", rest))
    name, position = identify(station, states)
    sky = " ".join(_SKY_WORDS.get(word, word.lower()) for word in line[sky_at:figures_at].split())
    visibility = re.search(r"VSB *(<?[\d/]+)", rest)
    return Observation(
        station=station,
        name=name,
        code=code,
        position=known.position if (known := airport(code)) else position,
        areas=areas,
        sky="" if is_absent else sky.strip(),
        temperature=temperature,
        dew_point=dew_point,
        humidity=humidity,
        wind_from=POINTS.get(wind[1], "variable") if wind and wind[1] else "",
        wind=int(wind[2] or 0) if wind else None,
        gusts=int(wind[3]) if wind and wind[3] else None,
        pressure=float(pressure[1]) if pressure else None,
        tendency=_TENDENCIES.get(pressure[2], "") if pressure else "",
        wind_chill=_remark("WCI", rest),
        heat_index=_remark("HX", rest),
        visibility=visibility[1] if visibility else "",
    )


def _at_sea(
    line: str, headings: list[str], areas: tuple[str, ...], states: tuple[str, ...]
) -> Observation | None:
    heading, units = headings[0], "".join(headings[1:2])
    time_at, wind_at = heading.index("TIME"), heading.find("WIND")
    if not re.match(r"\d{4}|NOT AVBL", line[time_at:]):
        return None
    station = line[:time_at].strip(" *")
    name, position = identify(station, states)
    wind = _SEA_WIND.search(line[wind_at - 1 : heading.find("PRES")]) if wind_at > 0 else None
    waves = re.match(r" *(\d+)/", line[heading.find("WAVE") - 1 :][:6]) if "WAVE" in heading else None
    return Observation(
        station=station,
        name=_completed(name, areas),
        position=position,
        areas=areas,
        at_sea=True,
        temperature=_number_under(line, units, "AIR"),
        water_temperature=_number_under(line, units, "SEA"),
        wind_from=direction_of(int(wind[1])) if wind else "",
        wind=int(wind[2]) if wind else None,
        gusts=int(wind[3]) if wind and wind[3] else None,
        waves=int(waves[1]) if waves else None,
    )


def _completed(name: str, areas: tuple[str, ...]) -> str:
    """Finish a name that was cut short, such as Cape Hattera, from the names of its marine zones."""
    zones = " ".join(area.name for area in map(directory().area, areas) if area)
    ending = " ".join(name.split()[-2:])
    longer = re.search(rf"\b{re.escape(ending)}(\w*)", zones) if " " in ending else None
    return name + longer[1] if longer else name


def _number_under(line: str, heading: str, name: str) -> int | None:
    """The whole number that lies under a column's name."""
    start = heading.find(name)
    below = (each for each in _NUMBER.finditer(line) if each.start() - len(name) < start < each.end())
    return next((int(each[0]) for each in below), None) if start >= 0 else None


def _remark(name: str, remarks: str) -> int | None:
    found = re.search(rf"\b{name} *(-?\d+)", remarks)
    return int(found[1]) if found else None


def write_table(observations: Iterable[Observation]) -> str:
    """Lay observations out as a roundup does, with room for whole names."""

    def figure(value: int | None) -> str:
        return f"{'N/A' if value is None else value:>4}"

    def wind(each: Observation) -> str:
        if not each.wind:
            return "MISG" if each.wind is None else "CALM"
        point = next((short for short, name in POINTS.items() if name == each.wind_from), "VRB")
        return f"{point}{each.wind}" + (f"G{each.gusts}" if each.gusts else "")

    lines = [f"{'CITY':<31}{'SKY/WX':<31} TMP  DP  RH WIND       PRES   REMARKS"]
    for each in observations:
        name, sky = (re.sub(r"[^A-Z\d' ]+", " ", text.upper())[:30] for text in (each.name, each.sky))
        figures = "".join(map(figure, (each.temperature, each.dew_point, each.humidity)))
        pressure = f"{each.pressure:.2f}" if each.pressure else "N/A"
        remarks = {"ID": each.code, "WCI": each.wind_chill, "HX": each.heat_index}
        noted = " ".join(f"{key} {value}" for key, value in remarks.items() if value not in (None, ""))
        lines.append(f"{name:<31}{sky or 'N/A':<31}{figures} {wind(each):<10}{pressure:<8}{noted}")
    return "\n".join(lines)
