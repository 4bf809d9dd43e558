"""The summary block of a tropical cyclone advisory: where the storm is, and how strong."""

import re

from formatter.products import Product
from formatter.wording.speech.geography import COMPASS

_POSITION = re.compile(
    r"(?:LOCATION|LOCALIZACION|UBICACION|POSICION)\.\.\. ?"
    r"(\d\d?\.\d+) ?([NS])[A-Z]*[ .,]{1,4}(\d{1,3}\.\d+) ?([EWO])"
    r"|LATITUDE?\s+(\d\d?\.\d+)\s+(?:DEGREES\s+)?([NS])[A-Z]*[\s.,]{1,12}(?:AND\s+)?"
    r"LONGITUDE?\s+(\d{1,3}\.\d+)\s+(?:DEGREES\s+)?([EWO])",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    r"^(?P<title>SUMMARY OF|RESUMEN DE) (?P<time>[\w ]{4,24})\.\.\..{0,60}\n-{5,}\n+"
    r"(?:LOCATION|LOCALIZACION|UBICACION)\.\.\..*\n(?P<lines>(?:.+(?:\n|$)){1,12})",
    re.MULTILINE,
)
_FIELD_START = re.compile(r"\n(?=ABOUT |CERCA DE |ALREDEDOR DE |[A-Z ]{8,40}\.\.\.)")
_BEARING = re.compile(r"\b([A-Z]+) (?:OR|O) \d{1,3} (?:DEGREES|GRADOS)")
_VERBS = {
    "MAXIMUM SUSTAINED WINDS...": "MAXIMUM SUSTAINED WINDS ARE ",
    "PRESENT MOVEMENT...": "PRESENT MOVEMENT IS ",
    "MINIMUM CENTRAL PRESSURE...": "MINIMUM CENTRAL PRESSURE IS ",
    " MB...": " MB, OR ",
}


def storm_centre(product: Product) -> tuple[float, float] | None:
    """Degrees north and east of the centre, in a tropical cyclone advisory."""
    found = _POSITION.search(product.text.replace("Ó", "O"))
    if not found:
        return None
    latitude, north_south, longitude, east_west = filter(None, found.groups())
    return (
        float(latitude) * (1 if north_south.upper() == "N" else -1),
        float(longitude) * (1 if east_west.upper() == "E" else -1),
    )


def storm_summary_in_words(text: str) -> str:
    return _SUMMARY.sub(_summary, text) if " UTC..." in text else text


def _summary(block: re.Match[str]) -> str:
    fields = [" ".join(field.split()) for field in _FIELD_START.split(block["lines"])]
    distances = [field for field in fields if field.startswith(("ABOUT", "CERCA", "ALREDEDOR"))]
    facts = [_BEARING.sub(_heading, field) for field in fields if field not in distances]
    if block["title"] == "RESUMEN DE":
        where = f"A {block['time']}, EL CENTRO ESTABA {', Y '.join(distances)}"
    else:
        where = f"AT {block['time']}, THE CENTER WAS {', AND '.join(distances)}"
        for label, verb in _VERBS.items():
            facts = [fact.replace(label, verb) for fact in facts]
    return "".join(f"{words}.\n" for words in ([where, *facts] if distances else facts))


def _heading(bearing: re.Match[str]) -> str:
    return COMPASS.get(bearing[1], bearing[1]).upper()
