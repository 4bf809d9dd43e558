"""Every sentence that is generated in both English and Spanish. They are written in ASCII."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from formatter.areas import AreaKind
from formatter.crs import Language
from formatter.hazards import Hazard
from formatter.same_events import SameEvent


@dataclass(frozen=True, kw_only=True)
class Phrases:
    conjunction: str
    either: str
    within: str
    for_areas: str
    for_some: str
    all_areas: str
    kinds: Mapping[AreaKind, tuple[str, str]]  # one, several
    following: Mapping[AreaKind, str]
    partitions: tuple[str, ...]  # by the digit of a SAME location, from 1
    part_of: str
    this_area: str
    other_areas: str
    coastal_waters: str

    since: str
    until: str
    until_further_notice: str
    # {a} and {the} name the hazard, and {o} ends a Spanish participle in its gender.
    states: Mapping[str, str]
    repeating: str
    applies_to: str
    following_is_for: str
    issued_at: str
    narrowed: str
    summary: str
    dangerous_watch: str
    test_opening: str
    test_only: str
    test_closing: str

    def series(self, parts: Sequence[str], *, pause: bool = False) -> str:
        """Join parts as "A, B and C".

        `pause` puts a comma before the last, for parts that are lists themselves.
        """
        if len(parts) < 2:
            return "".join(parts)
        return f"{', '.join(parts[:-1])}{',' if pause else ''} {self.conjunction} {parts[-1]}"


_ENGLISH = Phrases(
    conjunction="and",
    either="or",
    within="in",
    for_areas=" for {}",
    for_some="For {}:",
    all_areas="all areas",
    kinds={
        AreaKind.COUNTY: ("{} County", "{} Counties"),
        AreaKind.PARISH: ("{} Parish", "{} Parishes"),
        AreaKind.CITY: ("the City of {}", "the Cities of {}"),
        AreaKind.BOROUGH: ("{} Borough", "{} Boroughs"),
        AreaKind.MUNICIPALITY: ("the municipality of {}", "the municipalities of {}"),
    },
    following={
        AreaKind.COUNTY: "the following counties",
        AreaKind.PARISH: "the following parishes",
        AreaKind.MUNICIPALITY: "the following municipalities",
    },
    partitions=(
        *("northwestern {}", "north central {}", "northeastern {}"),
        *("west central {}", "central {}", "east central {}"),
        *("southwestern {}", "south central {}", "southeastern {}"),
    ),
    part_of="parts of {}",
    this_area="the listening area",
    other_areas="parts of the listening area",
    coastal_waters="the coastal waters",
    since="from {}",
    until="until {}",
    until_further_notice="until further notice",
    states={
        "announced": "the National Weather Service has issued {a}, in effect {span}{for_areas}",
        "issued": "{a} has been issued {span}{for_areas}",
        "in force": "{a} is in effect {span}{for_areas}",
        "continued": "{a} remains in effect {span}{for_areas}",
        "retimed": "{the} is now in effect {span}{for_areas}",
        "extended": "{the} has been extended, and is now in effect {span}{for_areas}",
        "widened": "{the}, in effect {span}, has been extended to include {areas}",
        "cancelled": "{the} has been cancelled{for_areas}",
        "upgraded": "{the} has been upgraded{for_areas}",
        "replaced": "this replaces {the}",
        "expiring": "{the} will expire at {end}{for_areas}",
        "expired": "{the} has expired{for_areas}",
    },
    repeating="Repeating, {}",
    applies_to="This applies to {}.",
    following_is_for="The following is for {}.",
    issued_at="Issued at {}.",
    narrowed="The following now applies only to {}.",
    summary="Here is a summary of the watches, warnings and advisories in effect for the listening area.",
    dangerous_watch="This is a particularly dangerous situation.",
    test_opening="This is a test message.",
    test_only="as a test only, {}",
    test_closing="This has been only a test.",
)

_SPANISH = Phrases(
    conjunction="y",
    either="o",
    within="en",
    for_areas=" para {}",
    for_some="Para {}:",
    all_areas="todas las areas",
    kinds={
        AreaKind.COUNTY: ("el condado de {}", "los condados de {}"),
        AreaKind.PARISH: ("la parroquia de {}", "las parroquias de {}"),
        AreaKind.CITY: ("la ciudad de {}", "las ciudades de {}"),
        AreaKind.BOROUGH: ("el distrito de {}", "los distritos de {}"),
        AreaKind.MUNICIPALITY: ("el municipio de {}", "los municipios de {}"),
    },
    following={
        AreaKind.COUNTY: "los siguientes condados",
        AreaKind.PARISH: "las siguientes parroquias",
        AreaKind.MUNICIPALITY: "los siguientes municipios",
    },
    partitions=(
        *("{} noroeste", "{} norte", "{} noreste", "{} oeste", "{} centro", "{} este"),
        *("{} suroeste", "{} sur", "{} sureste"),
    ),
    part_of="partes de {}",
    this_area="el area de cobertura",
    other_areas="partes del area de cobertura",
    coastal_waters="las aguas costeras",
    since="desde {}",
    until="hasta {}",
    until_further_notice="hasta nuevo aviso",
    states={
        "announced": "el Servicio Nacional de Meteorologia ha emitido {a}, en efecto {span}{for_areas}",
        "issued": "se ha emitido {a} {span}{for_areas}",
        "in force": "hay {a} en efecto {span}{for_areas}",
        "continued": "{the} permanece en efecto {span}{for_areas}",
        "retimed": "{the} queda ahora en efecto {span}{for_areas}",
        "extended": "{the} ha sido extendid{o} {span}{for_areas}",
        "widened": "{the}, en efecto {span}, ahora incluye {areas}",
        "cancelled": "{the} ha sido cancelad{o}{for_areas}",
        "upgraded": "{the} ha sido reemplazad{o}{for_areas}",
        "replaced": "esto reemplaza {the}",
        "expiring": "{the} expira a {end}{for_areas}",
        "expired": "{the} ha expirado{for_areas}",
    },
    repeating="Repetimos, {}",
    applies_to="Esto aplica para {}.",
    following_is_for="Lo siguiente es para {}.",
    issued_at="Emitido a {}.",
    narrowed="Lo siguiente ahora aplica solo para {}.",
    summary="Este es un resumen de los avisos, vigilancias y advertencias en efecto para esta area.",
    dangerous_watch="Esta es una situacion particularmente peligrosa.",
    test_opening="Este es un mensaje de prueba.",
    test_only="solo como prueba, {}",
    test_closing="Esto ha sido solo una prueba.",
)

PHRASES = {Language.ENGLISH: _ENGLISH, Language.SPANISH: _SPANISH}


def name_in(language: Language, named: Hazard | SameEvent) -> str:
    return named.spanish if language is Language.SPANISH else named.name
