"""The SAME event codes of NWS Instruction 10-1712, section A.4."""

from dataclasses import dataclass

WEATHER_SERVICE = "WXR"
CIVIL_AUTHORITY = "CIV"


@dataclass(frozen=True)
class SameEvent:
    code: str
    name: str
    spanish: str
    originator: str


_FROM_THE_WEATHER_SERVICE = {
    "BZW": ("Blizzard Warning", "Aviso de ventisca"),
    "CFA": ("Coastal Flood Watch", "Vigilancia de inundaciones costeras"),
    "CFW": ("Coastal Flood Warning", "Aviso de inundaciones costeras"),
    "DSW": ("Dust Storm Warning", "Aviso de vendaval de polvo"),
    "EWW": ("Extreme Wind Warning", "Advertencia de viento extremo"),
    "FFA": ("Flash Flood Watch", "Vigilancia de inundaciones repentinas"),
    "FFW": ("Flash Flood Warning", "Aviso de inundaciones repentinas"),
    "FFS": ("Flash Flood Statement", "Comunicado de inundaciones repentinas"),
    "FLA": ("Flood Watch", "Vigilancia de inundación"),
    "FLW": ("Flood Warning", "Aviso de inundación"),
    "FLS": ("Flood Statement", "Advertencia de inundación"),
    "HWA": ("High Wind Watch", "Vigilancia de vientos fuertes"),
    "HWW": ("High Wind Warning", "Aviso de vientos fuertes"),
    "HUA": ("Hurricane Watch", "Vigilancia de huracán"),
    "HUW": ("Hurricane Warning", "Aviso de huracán"),
    "HLS": ("Hurricane Statement", "Comunicado de huracán"),
    "SVA": ("Severe Thunderstorm Watch", "Vigilancia de tronada severa"),
    "SVR": ("Severe Thunderstorm Warning", "Aviso de tronada severa"),
    "SVS": ("Severe Weather Statement", "Advertencia de tiempo severo"),
    "SMW": ("Special Marine Warning", "Aviso marítimo especial"),
    "SPS": ("Special Weather Statement", "Comunicado especial del estado del tiempo"),
    "SQW": ("Snow Squall Warning", "Advertencia de tormenta de nieve"),
    "SSW": ("Storm Surge Warning", "Advertencia de marejada ciclónica"),
    "SSA": ("Storm Surge Watch", "Vigilancia de marejada ciclónica"),
    "TOA": ("Tornado Watch", "Vigilancia de tornado"),
    "TOR": ("Tornado Warning", "Aviso de tornado"),
    "TRA": ("Tropical Storm Watch", "Vigilancia de tormenta tropical"),
    "TRW": ("Tropical Storm Warning", "Aviso de tormenta tropical"),
    "TSA": ("Tsunami Watch", "Vigilancia de tsunami"),
    "TSW": ("Tsunami Warning", "Aviso de tsunami"),
    "WSA": ("Winter Storm Watch", "Vigilancia de tormenta de nieve"),
    "WSW": ("Winter Storm Warning", "Aviso de tormenta de nieve"),
    "EAN": ("Emergency Action Notification", "Anuncio de acción urgente"),
    "RMT": ("Required Monthly Test", "Prueba mensual obligatoria"),
    "RWT": ("Required Weekly Test", "Prueba semanal obligatoria"),
    "DMO": ("Practice/Demo Warning", "Práctica/Demostración"),
    "TXF": ("Transmitter Carrier Off", "Frecuencia portadora de emisión desactivada"),
    "TXO": ("Transmitter Carrier On", "Frecuencia portadora de emisión activada"),
    "TXB": ("Transmitter Backup On", "Transmisor de respaldo activado"),
    "TXP": ("Transmitter Primary On", "Transmisor principal activado"),
}
_FROM_CIVIL_AUTHORITIES = {
    "ADR": ("Administrative Message", "Mensaje administrativo"),
    "AVA": ("Avalanche Watch", "Vigilancia de avalancha"),
    "AVW": ("Avalanche Warning", "Aviso de avalancha"),
    "BLU": ("Blue Alert", "Alerta Azul sobre policía"),
    "CAE": ("Child Abduction Emergency", "Emergencia de rapto de menores"),
    "CDW": ("Civil Danger Warning", "Aviso de peligro civil"),
    "CEM": ("Civil Emergency Message", "Mensaje de emergencia"),
    "EQW": ("Earthquake Warning", "Aviso de terremoto"),
    "EVI": ("Evacuation Immediate", "Evacuación inmediata"),
    "FRW": ("Fire Warning", "Aviso de fuego"),
    "HMW": ("Hazardous Materials Warning", "Aviso de materiales peligrosos"),
    "LAE": ("Local Area Emergency", "Emergencia de área local"),
    "LEW": ("Law Enforcement Warning", "Aviso de las autoridades de la ley"),
    "MEP": ("Missing and Endangered Persons", "Personas desaparecidas y en peligro"),  # since September 2025
    "NIC": ("National Information Center", "Mensaje del Centro Nacional de Información"),
    "NMN": ("Network Message Notification", "Anuncio de mensaje en red"),
    "NPT": ("National Periodic Test", "Prueba periódica nacional"),
    "NUW": ("Nuclear Power Plant Warning", "Aviso de riesgo nuclear"),
    "RHW": ("Radiological Hazard Warning", "Aviso de peligro radiológico"),
    "SPW": ("Shelter in Place Warning", "Aviso de refugio"),
    "TOE": ("911 Telephone Outage Emergency", "Interrupción telefónica 911"),
    "VOW": ("Volcano Warning", "Aviso de actividad volcánica"),
}

SAME_EVENTS: dict[str, SameEvent] = {
    code: SameEvent(code, name, spanish, originator)
    for originator, events in (
        (WEATHER_SERVICE, _FROM_THE_WEATHER_SERVICE),
        (CIVIL_AUTHORITY, _FROM_CIVIL_AUTHORITIES),
    )
    for code, (name, spanish) in events.items()
}
CIVIL_EVENTS = frozenset(_FROM_CIVIL_AUTHORITIES)
TRANSMITTER_CONTROLS = frozenset({"TXF", "TXO", "TXB", "TXP"})


def is_warning_code(code: str) -> bool:
    """Whether a SAME event is a warning or an emergency. Most of these end in W or E."""
    is_irregular = code in ("TOR", "SVR", "EVI", "CEM", "EAN", "BLU", "MEP")
    return code in SAME_EVENTS and (code.endswith(("W", "E")) or is_irregular)
