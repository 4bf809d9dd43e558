"""VTEC hazards: their names in English and Spanish, and which is the more pressing."""

from dataclasses import dataclass
from functools import lru_cache

# Warnings and watches whose minutes count. They go ahead of everything else.
SHORT_FUSED = ("TS.W", "TO.W", "EW.W", "SV.W", "FF.W", "SQ.W", "DS.W", "MA.W")
CONVECTIVE_WATCHES = ("TO.A", "SV.A")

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
    "TS": ("Tsunami", "tsunami"),
    "TO": ("Tornado", "tornado"),
    "EW": ("Extreme Wind", "viento extremo"),
    "SV": ("Severe Thunderstorm", "tronada severa"),
    "FF": ("Flash Flood", "inundaciones repentinas"),
    "SQ": ("Snow Squall", "turbonada de nieve"),
    "DS": ("Dust Storm", "vendaval de polvo"),
    "MA": ("Marine", "tiempo marítimo"),
    "HU": ("Hurricane", "huracán"),
    "TY": ("Typhoon", "tifón"),
    "HI": ("Inland Hurricane", "huracán tierra adentro"),
    "SS": ("Storm Surge", "marejada ciclónica"),
    "HF": ("Hurricane Force Wind", "vientos con fuerza de huracán"),
    "TR": ("Tropical Storm", "tormenta tropical"),
    "TI": ("Inland Tropical Storm", "tormenta tropical tierra adentro"),
    "BZ": ("Blizzard", "ventisca"),
    "IS": ("Ice Storm", "tormenta de hielo"),
    "WS": ("Winter Storm", "tormenta invernal"),
    "HS": ("Heavy Snow", "nieve fuerte"),
    "LE": ("Lake Effect Snow", "nieve por efecto de lago"),
    "HW": ("High Wind", "vientos fuertes"),
    "SR": ("Storm", "tormenta"),
    "FA": ("Flood", "inundaciones"),
    "FL": ("Flood", "inundaciones"),
    "CF": ("Coastal Flood", "inundaciones costeras"),
    "LS": ("Lakeshore Flood", "inundaciones en la orilla del lago"),
    "AF": ("Ashfall", "caída de ceniza"),
    "MH": ("Ashfall", "caída de ceniza"),
    "XH": ("Extreme Heat", "calor extremo"),
    "EH": ("Excessive Heat", "calor excesivo"),
    "EC": ("Extreme Cold", "frío extremo"),
    "SU": ("High Surf", "resacas fuertes"),
    "GL": ("Gale", "galerna"),
    "ZR": ("Freezing Rain", "lluvia helada"),
    "IP": ("Sleet", "aguanieve"),
    "WW": ("Winter Weather", "tiempo invernal"),
    "SN": ("Snow", "nieve"),
    "SB": ("Snow and Blowing Snow", "nieve y nieve levantada por el viento"),
    "LB": ("Lake Effect Snow and Blowing Snow", "nieve de lago y nieve levantada por el viento"),
    "BS": ("Blowing Snow", "nieve levantada por el viento"),
    "WC": ("Wind Chill", "sensación térmica baja"),
    "CW": ("Cold Weather", "tiempo frío"),
    "HT": ("Heat", "calor"),
    "FW": ("Fire Weather", "peligro de incendios"),
    "DU": ("Blowing Dust", "polvo levantado por el viento"),
    "HZ": ("Hard Freeze", "helada fuerte"),
    "FZ": ("Freeze", "helada"),
    "SE": ("Hazardous Seas", "oleaje peligroso"),
    "UP": ("Heavy Freezing Spray", "rocío marino helado"),
    "ZF": ("Freezing Fog", "niebla helada"),
    "FG": ("Dense Fog", "niebla densa"),
    "MF": ("Dense Fog", "niebla densa"),
    "SM": ("Dense Smoke", "humo denso"),
    "MS": ("Dense Smoke", "humo denso"),
    "WI": ("Wind", "viento"),
    "LW": ("Lake Wind", "viento en los lagos"),
    "BW": ("Brisk Wind", "viento vigoroso"),
    "SC": ("Small Craft", "embarcaciones pequeñas"),
    "SW": ("Small Craft", "embarcaciones pequeñas"),
    "SI": ("Small Craft", "embarcaciones pequeñas"),
    "RB": ("Small Craft", "embarcaciones pequeñas"),
    "FR": ("Frost", "escarcha"),
    "AS": ("Air Stagnation", "aire estancado"),
    "LO": ("Low Water", "aguas bajas"),
    "RP": ("Rip Current", "corrientes marinas"),
    "BH": ("Beach Hazards", "peligros en las playas"),
    "HY": ("Hydrologic", "hidrología"),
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


@dataclass(frozen=True)
class Hazard:
    code: str  # such as TO.W
    name: str
    spanish: str
    rank: tuple[int, int]  # sorts the most pressing first


@lru_cache(maxsize=512)
def hazard(code: str) -> Hazard:
    """Look up a hazard. An unknown code is named "Weather Warning" or the like."""
    phenomenon, _, significance = code.partition(".")
    what, what_spanish = _PHENOMENA.get(phenomenon, ("Weather", "tiempo"))
    kind, kind_spanish = _SIGNIFICANCE.get(significance, _SIGNIFICANCE["S"])
    return Hazard(
        code=code,
        name=_IRREGULAR_NAMES.get(code, f"{what} {kind}"),
        spanish=_IRREGULAR_SPANISH.get(code, f"{kind_spanish} de {what_spanish}"),
        rank=(
            _SIGNIFICANCE_ORDER.get(significance, len(_SIGNIFICANCE)),
            _PHENOMENON_ORDER.get(phenomenon, len(_PHENOMENA)),
        ),
    )
