"""An office's rows as the `OfficeConfig` that planning takes."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from uuid import UUID

import msgspec

from broadcast.air.suites import Category
from broadcast.models import (
    MessageType,
    Office,
    OfficeCounters,
    ProductConfig,
    RefusedWord,
    Suite,
    Transmitter,
    Word,
)
from formatter.areas import Area, Directory, directory
from formatter.config import OfficeConfig, ProductOptions, Style
from formatter.crs.bmh import EXCLUSIVE_TRIGGERS

_OFFICES_KEPT = 160
_OPTIONS_KEPT = 4096


def office_config(office_id: str) -> OfficeConfig:
    return stamped_config(office_id, OfficeCounters.objects.get(office=office_id).config_stamp)


@lru_cache(maxsize=_OFFICES_KEPT)
def stamped_office(office_id: str, stamp: UUID) -> Office:
    """Read anew only when the stamp has changed. It is shared, so nobody may change it."""
    return Office.objects.get(id=office_id)


@lru_cache(maxsize=_OFFICES_KEPT)
def stamped_config(office_id: str, stamp: UUID) -> OfficeConfig:
    office = stamped_office(office_id, stamp)
    return build_config(
        office,
        office.transmitters.all(),
        office.product_configs.all(),
        office.words.all(),
        office.refused_words.all(),
        office.message_types.all(),
        office.suites.all(),
    )


def build_config(
    office: Office,
    transmitters: Iterable[Transmitter],
    product_configs: Iterable[ProductConfig],
    words: Iterable[Word],
    refused_words: Iterable[RefusedWord] = (),
    message_types: Iterable[MessageType] = (),
    suites: Iterable[Suite] = (),
) -> OfficeConfig:
    """Build a config from rows. The rows need not be saved, so a preview can try a change."""
    product_configs = list(product_configs)
    own = {row.key: row.options for row in product_configs if not row.transmitter_id}
    overrides: dict[int, dict[str, ProductOptions]] = defaultdict(dict)
    for row in product_configs:
        if row.transmitter_id and row.key in own:
            overrides[row.transmitter_id][row.key] = _options(msgspec.json.encode(own[row.key] | row.options))
    return OfficeConfig(
        id=office.id,
        node=office.node,
        transmitters=tuple(row.config(overrides[row.pk]) for row in transmitters if row.enabled),
        products={key: _options(msgspec.json.encode(options)) for key, options in own.items()},
        words=tuple(word.config() for word in words),
        area_names=office.area_names,
        write_follow=office.write_follow,
        areas=office_directory(office),
        style=Style(office.style),
        whole_area=office.whole_area,
        refused_words=tuple(word.config() for word in refused_words),
        message_types={row.pil: row.config() for row in message_types},
        exclusive_triggers=frozenset(EXCLUSIVE_TRIGGERS).union(
            *(suite.triggers for suite in suites if suite.category == Category.EXCLUSIVE)
        ),
    )


def office_directory(office: Office) -> Directory:
    corrections = msgspec.convert(office.area_corrections, list[Area])
    return directory().corrected(corrections) if corrections else directory()


@lru_cache(maxsize=_OPTIONS_KEPT)
def _options(encoded: bytes) -> ProductOptions:
    """Decode options, with a cache, since most offices keep most defaults."""
    return msgspec.json.decode(encoded, type=ProductOptions)
