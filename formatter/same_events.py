"""The SAME event codes of NWS Instruction 10-1712, section A.4, and how pressing each is."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from formatter.hazards import hazard, hazard_of_type

WEATHER_SERVICE = "WXR"
CIVIL_AUTHORITY = "CIV"
CARRIER_OFF, CARRIER_ON = "TXF", "TXO"


class Significance(Enum):
    WARNING = auto()  # or an emergency
    WATCH = auto()
    STATEMENT = auto()  # or an advisory
    TEST = auto()
    CONTROL = auto()  # it switches a transmitter
    UNKNOWN = auto()  # a message type that is neither a SAME event nor a hazard, such as ZFP


WARNING, WATCH, STATEMENT, TEST, CONTROL, UNKNOWN = Significance


@dataclass(frozen=True)
class SameEvent:
    code: str
    name: str
    spanish: str
    originator: str = WEATHER_SERVICE
    significance: Significance = STATEMENT
    act_now: bool = False  # people must take cover or leave at once
    short_fused: bool = False  # a warning whose minutes count, or a statement that follows one
    hazard: str = ""  # the VTEC hazard that it stands for, such as TO.W

    @property
    def is_warning(self) -> bool:
        return self.significance is WARNING

    @property
    def is_watch(self) -> bool:
        return self.significance is WATCH

    @property
    def is_signal(self) -> bool:
        """Whether it is a test or a control code, which warns nobody."""
        return self.significance in (TEST, CONTROL)

    @property
    def is_civil(self) -> bool:
        return self.originator == CIVIL_AUTHORITY

    @property
    def rank(self) -> tuple[int, int]:
        """Sorts the most pressing first, together with hazards. Without one, it ranks as a comparable one."""
        comparable = "TO.W" if self.act_now else {WARNING: "SV.W", WATCH: "SV.A"}.get(self.significance, "")
        return hazard(self.hazard or comparable).rank


def _weather(code: str, name: str, spanish: str, hazard_code: str) -> SameEvent:
    """An event that is as pressing as its hazard."""
    of = hazard(hazard_code)
    significance = WARNING if of.is_warning else WATCH if of.is_watch else STATEMENT
    return SameEvent(code, name, spanish, WEATHER_SERVICE, significance, of.act_now, of.short_fused, of.code)


def _civil(code: str, name: str, spanish: str, level: Significance, *, act_now: bool = False) -> SameEvent:
    return SameEvent(code, name, spanish, CIVIL_AUTHORITY, level, act_now)


_EVENTS = (
    _weather("BZW", "Blizzard Warning", "Aviso de ventisca", "BZ.W"),
    _weather("CFA", "Coastal Flood Watch", "Vigilancia de inundaciones costeras", "CF.A"),
    _weather("CFW", "Coastal Flood Warning", "Aviso de inundaciones costeras", "CF.W"),
    _weather("DSW", "Dust Storm Warning", "Aviso de vendaval de polvo", "DS.W"),
    _weather("EWW", "Extreme Wind Warning", "Advertencia de viento extremo", "EW.W"),
    _weather("FFA", "Flash Flood Watch", "Vigilancia de inundaciones repentinas", "FF.A"),
    _weather("FFW", "Flash Flood Warning", "Aviso de inundaciones repentinas", "FF.W"),
    SameEvent("FFS", "Flash Flood Statement", "Comunicado de inundaciones repentinas", short_fused=True),
    _weather("FLA", "Flood Watch", "Vigilancia de inundación", "FL.A"),
    _weather("FLW", "Flood Warning", "Aviso de inundación", "FL.W"),
    SameEvent("FLS", "Flood Statement", "Advertencia de inundación"),
    _weather("HWA", "High Wind Watch", "Vigilancia de vientos fuertes", "HW.A"),
    _weather("HWW", "High Wind Warning", "Aviso de vientos fuertes", "HW.W"),
    _weather("HUA", "Hurricane Watch", "Vigilancia de huracán", "HU.A"),
    _weather("HUW", "Hurricane Warning", "Aviso de huracán", "HU.W"),
    SameEvent("HLS", "Hurricane Statement", "Comunicado de huracán"),
    _weather("SVA", "Severe Thunderstorm Watch", "Vigilancia de tronada severa", "SV.A"),
    _weather("SVR", "Severe Thunderstorm Warning", "Aviso de tronada severa", "SV.W"),
    SameEvent("SVS", "Severe Weather Statement", "Advertencia de tiempo severo", short_fused=True),
    _weather("SMW", "Special Marine Warning", "Aviso marítimo especial", "MA.W"),
    SameEvent("SPS", "Special Weather Statement", "Comunicado especial del estado del tiempo"),
    _weather("SQW", "Snow Squall Warning", "Advertencia de tormenta de nieve", "SQ.W"),
    _weather("SSW", "Storm Surge Warning", "Advertencia de marejada ciclónica", "SS.W"),
    _weather("SSA", "Storm Surge Watch", "Vigilancia de marejada ciclónica", "SS.A"),
    _weather("TOA", "Tornado Watch", "Vigilancia de tornado", "TO.A"),
    _weather("TOR", "Tornado Warning", "Aviso de tornado", "TO.W"),
    _weather("TRA", "Tropical Storm Watch", "Vigilancia de tormenta tropical", "TR.A"),
    _weather("TRW", "Tropical Storm Warning", "Aviso de tormenta tropical", "TR.W"),
    _weather("TSA", "Tsunami Watch", "Vigilancia de tsunami", "TS.A"),
    _weather("TSW", "Tsunami Warning", "Aviso de tsunami", "TS.W"),
    _weather("WSA", "Winter Storm Watch", "Vigilancia de tormenta de nieve", "WS.A"),
    _weather("WSW", "Winter Storm Warning", "Aviso de tormenta de nieve", "WS.W"),
    SameEvent(
        "EAN",
        "Emergency Action Notification",
        "Anuncio de acción urgente",
        significance=WARNING,
        act_now=True,
    ),
    SameEvent("RMT", "Required Monthly Test", "Prueba mensual obligatoria", significance=TEST),
    SameEvent("RWT", "Required Weekly Test", "Prueba semanal obligatoria", significance=TEST),
    SameEvent("DMO", "Practice/Demo Warning", "Práctica/Demostración", significance=TEST),
    SameEvent(
        "TXF", "Transmitter Carrier Off", "Frecuencia portadora de emisión desactivada", significance=CONTROL
    ),
    SameEvent(
        "TXO", "Transmitter Carrier On", "Frecuencia portadora de emisión activada", significance=CONTROL
    ),
    SameEvent("TXB", "Transmitter Backup On", "Transmisor de respaldo activado", significance=CONTROL),
    SameEvent("TXP", "Transmitter Primary On", "Transmisor principal activado", significance=CONTROL),
    _civil("ADR", "Administrative Message", "Mensaje administrativo", STATEMENT),
    _civil("AVA", "Avalanche Watch", "Vigilancia de avalancha", WATCH),
    _civil("AVW", "Avalanche Warning", "Aviso de avalancha", WARNING),
    _civil("BLU", "Blue Alert", "Alerta Azul sobre policía", WARNING),
    _civil("CAE", "Child Abduction Emergency", "Emergencia de rapto de menores", WARNING),
    _civil("CDW", "Civil Danger Warning", "Aviso de peligro civil", WARNING),
    _civil("CEM", "Civil Emergency Message", "Mensaje de emergencia", WARNING),
    _civil("EQW", "Earthquake Warning", "Aviso de terremoto", WARNING),
    _civil("EVI", "Evacuation Immediate", "Evacuación inmediata", WARNING, act_now=True),
    _civil("FRW", "Fire Warning", "Aviso de fuego", WARNING),
    _civil("HMW", "Hazardous Materials Warning", "Aviso de materiales peligrosos", WARNING),
    _civil("LAE", "Local Area Emergency", "Emergencia de área local", WARNING),
    _civil("LEW", "Law Enforcement Warning", "Aviso de las autoridades de la ley", WARNING),
    _civil("MEP", "Missing and Endangered Persons", "Personas desaparecidas y en peligro", WARNING),
    _civil("NIC", "National Information Center", "Mensaje del Centro Nacional de Información", STATEMENT),
    _civil("NMN", "Network Message Notification", "Anuncio de mensaje en red", STATEMENT),
    _civil("NPT", "National Periodic Test", "Prueba periódica nacional", TEST),
    _civil("NUW", "Nuclear Power Plant Warning", "Aviso de riesgo nuclear", WARNING),
    _civil("RHW", "Radiological Hazard Warning", "Aviso de peligro radiológico", WARNING),
    _civil("SPW", "Shelter in Place Warning", "Aviso de refugio", WARNING, act_now=True),
    _civil("TOE", "911 Telephone Outage Emergency", "Interrupción telefónica 911", WARNING),
    _civil("VOW", "Volcano Warning", "Aviso de actividad volcánica", WARNING),
)
SAME_EVENTS = {event.code: event for event in _EVENTS}
CIVIL_EVENTS = frozenset(event.code for event in _EVENTS if event.is_civil)
TEST_CODES = frozenset(event.code for event in _EVENTS if event.significance is TEST)
TRANSMITTER_CONTROLS = frozenset(event.code for event in _EVENTS if event.significance is CONTROL)


@lru_cache(maxsize=512)
def same_event(code: str) -> SameEvent:
    """Look up any message type. One that SAME lacks is judged by the hazard that it spells, if any."""
    if code in SAME_EVENTS:
        return SAME_EVENTS[code]
    if spelled := hazard_of_type(code):
        return _weather(code, spelled.name, spelled.spanish, spelled.code)
    return SameEvent(code, code, code, significance=UNKNOWN)


def is_warning_code(code: str) -> bool:
    """Whether a code is a SAME event, and a warning or an emergency."""
    return code in SAME_EVENTS and SAME_EVENTS[code].is_warning
