"""An office's whole configuration, as planning sees it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from formatter.areas import Directory, directory
from formatter.areas.distance import Position
from formatter.config.options import BY_STATE, ProductOptions
from formatter.crs import Language
from formatter.crs.bmh import EXCLUSIVE_TRIGGERS
from formatter.products.product import category_of


class Style(StrEnum):
    """How messages are ordered and phrased."""

    PLAIN = "plain"  # what to do comes early, and little is said twice
    NWRWAVES = "nwrwaves"  # in the product's own order, with NWRWAVES' phrases


@dataclass(frozen=True)
class WordConfig:
    """An entry of the word list: say `replacement` wherever `text` appears as a whole word or phrase."""

    text: str
    replacement: str
    is_pattern: bool = False  # `text` is a regular expression
    language: Language = Language.ENGLISH


@dataclass(frozen=True)
class RefusedWordConfig:
    """A word or phrase for which the office's BMH rejects a message."""

    text: str
    replacement: str = ""  # what BMH gets instead; empty: nwrweb chooses
    language: Language = Language.ENGLISH


@dataclass(frozen=True)
class MessageTypeConfig:
    """What the office's BMH does with one PIL."""

    transmitters: frozenset[str]  # those that have it in a suite
    same_transmitters: frozenset[str]  # those on which it can be toned


@dataclass(frozen=True)
class SummaryOptions:
    enabled: bool = True
    threshold: int = 3  # how many events in force start a summary
    replaces_messages: bool = False
    nnn: str = "SUM"
    lead_in: str = ""
    periodicity_minutes: int = 0


@dataclass(frozen=True, kw_only=True, eq=False)
class TransmitterConfig:
    label: str  # by default, its last three characters end each PIL
    core: frozenset[str] = frozenset()  # counties, partitions, zones and marine zones
    fringe: frozenset[str] = frozenset()
    covers_everything: bool = False
    forecast_zones: frozenset[str] = frozenset()
    time_zones: tuple[str, ...] = ()  # IANA names, its own first; none: those of the areas spoken for
    language: Language = Language.ENGLISH
    overrides: Mapping[str, ProductOptions] = field(default_factory=dict)
    summary: SummaryOptions = SummaryOptions()
    position: Position | None = None

    def pil_ending(self, options: ProductOptions | None = None, state: str = "") -> str:
        """Return the last letters of the PIL of a message for areas in `state`."""
        ending = options.pil_ending if options else ""
        return (state if ending == BY_STATE else ending) or self.label[-3:]


@dataclass(frozen=True, kw_only=True, eq=False)
class OfficeConfig:
    """An office's configuration. It is hashed by identity, so that what is derived from it can be cached."""

    id: str = ""  # empty: act as whichever office issued the product
    node: str = ""  # the PIL's first letters; empty: the issuing office
    transmitters: tuple[TransmitterConfig, ...]
    products: Mapping[str, ProductOptions]  # by hazard (TO.W), category (HWO) or AWIPS id (HWOSPN)
    words: tuple[WordConfig, ...] = ()
    area_names: Mapping[str, str] = field(default_factory=dict)
    write_follow: bool = False  # BMH refuses F in an MRD; the older CRS took it
    areas: Directory = field(default_factory=directory)
    refused_words: tuple[RefusedWordConfig, ...] = ()
    # By PIL; empty if not imported.
    message_types: Mapping[str, MessageTypeConfig] = field(default_factory=dict)
    style: Style = Style.NWRWAVES  # for a stored office that has never chosen one
    whole_area: bool = True  # False: a warning for a county without a transmitter raises no banner
    exclusive_triggers: frozenset[str] = frozenset(EXCLUSIVE_TRIGGERS)  # NNNs, which no remover may have

    @property
    def labels(self) -> list[str]:
        return [each.label for each in self.transmitters]

    def options(self, key: str, transmitter: TransmitterConfig) -> ProductOptions | None:
        return transmitter.overrides.get(key) or self.products.get(key)

    def product_key(self, awips_id: str) -> str:
        """The key that configures a product without VTEC."""
        return awips_id if awips_id in self.products else category_of(awips_id)

    def key_of_type(self, nnn: str) -> str:
        """Return the key whose options suit an operator's message of this type."""
        keys = (key for key, options in self.products.items() if nnn in (options.nnn, options.follow_up_nnn))
        return nnn if nnn in self.products else next(keys, nnn)

    def type_problem(self, pil: str, label: str, *, toned: bool = False) -> str | None:
        """Return why the office's BMH would not air, or not tone, this PIL on a transmitter."""
        if not self.message_types:
            return None
        if not (known := self.message_types.get(pil)):
            return f"BMH has no message type {pil}"
        if label not in known.transmitters:
            return f"BMH has {pil} in no suite of {label}"
        if toned and label not in known.same_transmitters:
            return f"BMH sends no SAME for {pil} on {label}"
        return None
