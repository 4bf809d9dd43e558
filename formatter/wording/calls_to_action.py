"""Standard calls to action, for generated messages and for short airings of those that bring none."""

from formatter.crs import Language

_LOWEST_FLOOR = "an interior room on the lowest floor of a sturdy building."
_ENGLISH = {
    "TO.W": f"Take cover now. Move to a basement, or {_LOWEST_FLOOR}",
    "EW.W": f"Take cover now. Move to {_LOWEST_FLOOR}",
    "SV.W": f"Move to {_LOWEST_FLOOR}",
    "FF.W": "Move to higher ground now. Do not walk or drive through flood water.",
    "MA.W": "Move to safe harbor now.",
    "TS.W": "Leave the coast now. Move to high ground, or inland.",
    "SQ.W": "Avoid travel. If you are driving, slow down and turn on your lights.",
    "DS.W": "If you are driving, pull off the road, stop, and turn off your lights.",
    **dict.fromkeys(
        ("HU.W", "TY.W", "TR.W", "SS.W"), "Complete your preparations now, and evacuate if you are told to."
    ),
    "TO.A": "A Tornado Watch means that conditions are favorable for tornadoes and severe thunderstorms. "
    "Know where you would take shelter, and listen for warnings.",
    "SV.A": "A Severe Thunderstorm Watch means that conditions are favorable for storms with damaging wind "
    "and large hail. Be ready to move indoors, and listen for warnings.",
}
_INTERIOR_ROOM = "a un cuarto interior en el piso mas bajo de un edificio resistente, lejos de las ventanas."
_FLOODED_ROADS = "No camine ni conduzca por zonas inundadas."
_OFFICIALS = "Siga las instrucciones de las autoridades locales"
_SPANISH = {
    "TO.W": f"Busque refugio ahora. Vaya a un sotano, o {_INTERIOR_ROOM}",
    "EW.W": f"Busque refugio ahora. Vaya {_INTERIOR_ROOM}",
    "SV.W": f"Para protegerse, vaya {_INTERIOR_ROOM}",
    "FF.W": f"Vaya a un terreno mas alto ahora. {_FLOODED_ROADS}",
    "MA.W": "Busque puerto seguro de inmediato.",
    "TS.W": "Abandone la costa ahora. Vaya a un terreno alto, o tierra adentro.",
    "TS.Y": "Salga del agua, y no se acerque a las playas ni a los puertos.",
    "SQ.W": "Evite viajar. Si va conduciendo, reduzca la velocidad y encienda las luces.",
    "DS.W": "Si va conduciendo, salga de la carretera, detenga el vehiculo y apague las luces.",
    "FW.W": "No encienda fuego al aire libre.",
    "HW.W": "Permanezca bajo techo, lejos de ventanas, arboles y cables electricos.",
    "TO.A": "Las condiciones son favorables para tornados. Tenga listo un refugio, y escuche los avisos.",
    "SV.A": "Las condiciones son favorables para tronadas severas. Escuche los avisos.",
    **dict.fromkeys(("FA.W", "FL.W", "CF.W", "FA.Y"), _FLOODED_ROADS),
    **dict.fromkeys(
        ("HU.W", "TY.W", "TR.W", "SS.W"),
        f"Termine sus preparativos ahora. {_OFFICIALS}, y evacue si se lo ordenan.",
    ),
    **dict.fromkeys(("HU.A", "TY.A", "TR.A", "SS.A", "TS.A"), f"Revise su plan de emergencia. {_OFFICIALS}."),
    **dict.fromkeys(("BZ.W", "WS.W", "IS.W", "LE.W"), "Evite viajar, salvo en caso de emergencia."),
    **dict.fromkeys(("XH.W", "EH.W"), "Beba mucha agua, evite el sol y permanezca en un lugar fresco."),
    **dict.fromkeys(("EC.W", "WC.W"), "Evite salir. Si sale, cubra toda la piel."),
}


def advice(code: str, language: Language) -> str:
    return (_SPANISH if language is Language.SPANISH else _ENGLISH).get(code, "")
