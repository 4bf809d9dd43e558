"""Checks for single columns of configuration. `configuration.validation` runs them, with its own rules."""

import re
from typing import Any, TypeVar
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import msgspec
from django.core.exceptions import ValidationError

from formatter.areas import Area
from formatter.config import ProductOptions, SummaryOptions
from formatter.config.checks import LABEL, MAX_MINUTES, NNN
from formatter.products.ugc import AREA_CODE

T = TypeVar("T")

MAX_AREA_NAME = 200


def converted(value: Any, kind: type[T]) -> T:
    try:
        return msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        raise ValidationError(str(error)) from None


def validate_time_zone(name: str) -> None:
    try:
        ZoneInfo(name)
    except (ValueError, KeyError, OSError):
        raise ValidationError(f"{name!r} is not a time zone such as America/Chicago.") from None


def validate_time_zones(names: Any) -> None:
    for name in converted(names, list[str]):
        validate_time_zone(name)


def validate_areas(codes: Any) -> None:
    for code in converted(codes, list[str]):
        if not AREA_CODE.fullmatch(code):
            raise ValidationError(f"{code!r} is not an area code such as MOC077.")


def validate_area_names(names: Any) -> None:
    for code, name in converted(names, dict[str, str]).items():
        validate_areas([code])
        if not 0 < len(name.strip()) <= MAX_AREA_NAME:
            raise ValidationError(f"{code} needs a name, of at most {MAX_AREA_NAME} characters.")


def validate_corrections(areas: Any) -> None:
    for area in converted(areas, list[Area]):
        validate_areas([area.code, *area.counties])
        validate_time_zone(area.time_zone)


def validate_option_names(options: Any) -> None:
    if unknown := converted(options, dict[str, Any]).keys() - ProductOptions.__dataclass_fields__:
        raise ValidationError(f"There is no option called {', '.join(sorted(unknown))}.")


def validate_icecast_url(url: str) -> None:
    try:
        parts = urlsplit(url)
        is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_sound = False
    if not is_sound or re.search(r"\s", url):
        raise ValidationError("Give an address such as http://HOST:8000/MOUNT.")


def validate_categories(codes: Any) -> None:
    for code in converted(codes, list[str]):
        if not NNN.fullmatch(code):
            raise ValidationError(f"{code!r} is not a message type such as TOR.")


def validate_labels(labels: Any) -> None:
    for label in converted(labels, list[str]):
        if not LABEL.fullmatch(label):
            raise ValidationError(f"{label!r} is not a transmitter's label.")


def validate_replacements(pairs: Any) -> None:
    validate_categories([code for pair in converted(pairs, list[tuple[str, str]]) for code in pair])


def validate_summary(options: Any) -> None:
    summary = converted(options, SummaryOptions)
    validate_categories([summary.nnn])
    if summary.threshold < 1 or not 0 <= summary.periodicity_minutes <= MAX_MINUTES:
        raise ValidationError(
            f"A summary needs a threshold of one or more, and a period from 0 to {MAX_MINUTES:,} minutes."
        )
