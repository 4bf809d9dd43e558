"""VTEC hazards: their names in English and Spanish, and how pressing each is."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple


@dataclass(frozen=True)
class Hazard:
    code: str  # such as TO.W
    name: str
    spanish: str
    rank: tuple[int, int]  # sorts the most pressing first, together with SAME events
    is_warning: bool = False
    is_watch: bool = False
    act_now: bool = False  # people must take cover or leave at once
    short_fused: bool = False  # a warning whose minutes count
    is_convective_watch: bool = False  # a numbered watch of the Storm Prediction Center

    @property
    def is_fire(self) -> bool:
        """Whether its zones are fire weather zones."""
        return self.code.startswith("FW.")

    @property
    def is_urgent(self) -> bool:
        """Whether its products go ahead of all others."""
        return self.short_fused or self.is_convective_watch


class _Phenomenon(NamedTuple):
    name: str
    spanish: str
    short_fused: bool = False  # of its warning
    act_now: bool = False  # of its warning
    convective: bool = False  # of its watch


_SIGNIFICANCE = {
    "W": ("Warning", "Aviso"),
    "A": ("Watch", "Vigilancia"),
    "Y": ("Advisory", "Advertencia"),
    "S": ("Statement", "Comunicado"),
    "F": ("Forecast", "Pronóstico"),
    "O": ("Outlook", "Perspectiva"),
    "N": ("Synopsis", "Sinopsis"),
}
# Within one significance, the more dangerous comes first.
_PHENOMENA = {
    "TS": _Phenomenon("Tsunami", "tsunami", short_fused=True, act_now=True),
    "TO": _Phenomenon("Tornado", "tornado", short_fused=True, act_now=True, convective=True),
    "EW": _Phenomenon("Extreme Wind", "viento extremo", short_fused=True, act_now=True),
    "SV": _Phenomenon("Severe Thunderstorm", "tronada severa", short_fused=True, convective=True),
    "FF": _Phenomenon("Flash Flood", "inundaciones repentinas", short_fused=True),
    "SQ": _Phenomenon("Snow Squall", "turbonada de nieve", short_fused=True),
    "DS": _Phenomenon("Dust Storm", "vendaval de polvo", short_fused=True),
    "MA": _Phenomenon("Marine", "tiempo marítimo", short_fused=True),
    "HU": _Phenomenon("Hurricane", "huracán"),
    "TY": _Phenomenon("Typhoon", "tifón"),
    "HI": _Phenomenon("Inland Hurricane", "huracán tierra adentro"),
    "SS": _Phenomenon("Storm Surge", "marejada ciclónica"),
    "HF": _Phenomenon("Hurricane Force Wind", "vientos con fuerza de huracán"),
    "TR": _Phenomenon("Tropical Storm", "tormenta tropical"),
    "TI": _Phenomenon("Inland Tropical Storm", "tormenta tropical tierra adentro"),
    "BZ": _Phenomenon("Blizzard", "ventisca"),
    "IS": _Phenomenon("Ice Storm", "tormenta de hielo"),
    "WS": _Phenomenon("Winter Storm", "tormenta invernal"),
    "HS": _Phenomenon("Heavy Snow", "nieve fuerte"),
    "LE": _Phenomenon("Lake Effect Snow", "nieve por efecto de lago"),
    "HW": _Phenomenon("High Wind", "vientos fuertes"),
    "SR": _Phenomenon("Storm", "tormenta"),
    "FA": _Phenomenon("Flood", "inundaciones"),
    "FL": _Phenomenon("Flood", "inundaciones"),
    "CF": _Phenomenon("Coastal Flood", "inundaciones costeras"),
    "LS": _Phenomenon("Lakeshore Flood", "inundaciones en la orilla del lago"),
    "AF": _Phenomenon("Ashfall", "caída de ceniza"),
    "MH": _Phenomenon("Ashfall", "caída de ceniza"),
    "XH": _Phenomenon("Extreme Heat", "calor extremo"),
    "EH": _Phenomenon("Excessive Heat", "calor excesivo"),
    "EC": _Phenomenon("Extreme Cold", "frío extremo"),
    "SU": _Phenomenon("High Surf", "resacas fuertes"),
    "GL": _Phenomenon("Gale", "galerna"),
    "ZR": _Phenomenon("Freezing Rain", "lluvia helada"),
    "IP": _Phenomenon("Sleet", "aguanieve"),
    "WW": _Phenomenon("Winter Weather", "tiempo invernal"),
    "SN": _Phenomenon("Snow", "nieve"),
    "SB": _Phenomenon("Snow and Blowing Snow", "nieve y nieve levantada por el viento"),
    "LB": _Phenomenon("Lake Effect Snow and Blowing Snow", "nieve de lago y nieve levantada por el viento"),
    "BS": _Phenomenon("Blowing Snow", "nieve levantada por el viento"),
    "WC": _Phenomenon("Wind Chill", "sensación térmica baja"),
    "CW": _Phenomenon("Cold Weather", "tiempo frío"),
    "HT": _Phenomenon("Heat", "calor"),
    "FW": _Phenomenon("Fire Weather", "peligro de incendios"),
    "DU": _Phenomenon("Blowing Dust", "polvo levantado por el viento"),
    "HZ": _Phenomenon("Hard Freeze", "helada fuerte"),
    "FZ": _Phenomenon("Freeze", "helada"),
    "SE": _Phenomenon("Hazardous Seas", "oleaje peligroso"),
    "UP": _Phenomenon("Heavy Freezing Spray", "rocío marino helado"),
    "ZF": _Phenomenon("Freezing Fog", "niebla helada"),
    "FG": _Phenomenon("Dense Fog", "niebla densa"),
    "MF": _Phenomenon("Dense Fog", "niebla densa"),
    "SM": _Phenomenon("Dense Smoke", "humo denso"),
    "MS": _Phenomenon("Dense Smoke", "humo denso"),
    "WI": _Phenomenon("Wind", "viento"),
    "LW": _Phenomenon("Lake Wind", "viento en los lagos"),
    "BW": _Phenomenon("Brisk Wind", "viento vigoroso"),
    "SC": _Phenomenon("Small Craft", "embarcaciones pequeñas"),
    "SW": _Phenomenon("Small Craft", "embarcaciones pequeñas"),
    "SI": _Phenomenon("Small Craft", "embarcaciones pequeñas"),
    "RB": _Phenomenon("Small Craft", "embarcaciones pequeñas"),
    "FR": _Phenomenon("Frost", "escarcha"),
    "AS": _Phenomenon("Air Stagnation", "aire estancado"),
    "LO": _Phenomenon("Low Water", "aguas bajas"),
    "RP": _Phenomenon("Rip Current", "corrientes marinas"),
    "BH": _Phenomenon("Beach Hazards", "peligros en las playas"),
    "HY": _Phenomenon("Hydrologic", "hidrología"),
}
_IRREGULAR_NAMES = {
    "MA.W": "Special Marine Warning",
    "MA.S": "Marine Weather Statement",
    "FW.W": "Red Flag Warning",
    **dict.fromkeys(("HU.S", "TY.S"), "Tropical Cyclone Local Statement"),
    "DS.Y": "Dust Advisory",
    "UP.Y": "Freezing Spray Advisory",
    "GL.F": "Great Lakes Forecast",
    "SW.Y": "Small Craft Advisory for Hazardous Seas",
    "SI.Y": "Small Craft Advisory for Winds",
    "RB.Y": "Small Craft Advisory for Rough Bar",
}
_IRREGULAR_SPANISH = {"MA.W": "Aviso marítimo especial", "SC.Y": "Advertencia para embarcaciones pequeñas"}
_SIGNIFICANCE_ORDER = {letter: rank for rank, letter in enumerate(_SIGNIFICANCE)}
_PHENOMENON_ORDER = {code: rank for rank, code in enumerate(_PHENOMENA)}


@lru_cache(maxsize=512)
def hazard(code: str) -> Hazard:
    """Look up a hazard. An unknown code is named "Weather Warning" or the like."""
    phenomenon, _, significance = code.partition(".")
    what = _PHENOMENA.get(phenomenon, _Phenomenon("Weather", "tiempo"))
    kind, kind_spanish = _SIGNIFICANCE.get(significance, _SIGNIFICANCE["S"])
    is_warning, is_watch = significance == "W", significance == "A"
    return Hazard(
        code=code,
        name=_IRREGULAR_NAMES.get(code, f"{what.name} {kind}"),
        spanish=_IRREGULAR_SPANISH.get(code, f"{kind_spanish} de {what.spanish}"),
        rank=(
            _SIGNIFICANCE_ORDER.get(significance, len(_SIGNIFICANCE)),
            _PHENOMENON_ORDER.get(phenomenon, len(_PHENOMENA)),
        ),
        is_warning=is_warning,
        is_watch=is_watch,
        act_now=is_warning and what.act_now,
        short_fused=is_warning and what.short_fused,
        is_convective_watch=is_watch and what.convective,
    )


def hazard_of_type(nnn: str) -> Hazard | None:
    """The hazard that a message type spells without its dot: FZW is FZ.W. LOW is the Low Water Advisory."""
    phenomenon, significance = nnn[:2], "Y" if nnn == "LOW" else nnn[2:]
    is_hazard = phenomenon in _PHENOMENA and significance in ("W", "A", "Y")
    return hazard(f"{phenomenon}.{significance}") if is_hazard else None


SHORT_FUSED = tuple(f"{code}.W" for code, each in _PHENOMENA.items() if each.short_fused)
CONVECTIVE_WATCHES = tuple(f"{code}.A" for code, each in _PHENOMENA.items() if each.convective)
