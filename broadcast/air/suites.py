"""Suites: which message types play, in what order, and which of them call the suite up."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from formatter.crs.bmh import EXCLUSIVE_TRIGGERS


class Category(StrEnum):
    GENERAL = "General"
    HIGH = "High"
    EXCLUSIVE = "Exclusive"

    @property
    def rank(self) -> int:
        return list(Category).index(self)


@dataclass(frozen=True)
class CycleSuite:
    name: str
    category: Category
    members: tuple[str, ...]  # NNNs, in playing order
    triggers: frozenset[str] = frozenset()
    manual_only: bool = False
    # Pairs of (new NNN, old NNN). They act on messages with the same areas and no MRD, whichever suite plays.
    replacements: tuple[tuple[str, str], ...] = ()

    @cached_property
    def positions(self) -> dict[str, int]:
        """Each type's place in the order. A trigger that was left out of the members plays first."""
        order = [*sorted(self.triggers.difference(self.members)), *dict.fromkeys(self.members)]
        return {nnn: position for position, nnn in enumerate(order)}

    def place_of(self, types: Iterable[str]) -> int | None:
        """The first place of any of a message's types, or None if it is no member."""
        return min((self.positions[nnn] for nnn in types if nnn in self.positions), default=None)

    def holds(self, types: Iterable[str]) -> bool:
        return self.place_of(types) is not None


def _types(listed: str) -> tuple[str, ...]:
    return tuple(listed.split())


# Which suites a type is in, and which it triggers, follow the tables of the office at Springfield, Missouri.
# Hazards which that office never has, or which are newer, go with the most similar ones.
_HIGH_TRIGGERS_KEPT_IN_EXCLUSIVE = _types(
    "SVS FFS HUW TYW SSW TRW HLS TOA SVA TSA TSY HUA TYA SSA TRA AVW FLW FAW CFW LSW FFA FLA FAA "
    "CAE BLU MEP LAE TOE NIC"
)
_HIGH_TRIGGERS = _types("BZW WSW ISW HWW ECW WCW EHW XHW HZW FZW DUW AFW")
_IN_EVERY_SUITE = _types("SUM ADR TSU TIB MWS FLS FLY FAY HYY")
_LESSER_HAZARDS = _types(
    "NPW FWW RFW SUW HFW SRW GLW SEW UPW MHW MWW "
    "BZA WSA LEA HWA ECA WCA EHA XHA HZA FZA FWA AVA CFA LSA HFA SRA GLA SEA UPA "
    "WWY WSY ZRY IPY LEY LBY BSY WCY CWY HTY WIY LWY DSY DUY FGY ZFY SMY FRY ASY AFY CFY LSY SUY "
    "SCY SWY RBY SIY BWY UPY MFY MSY MHY LOY LOW CFS LSS BHS RPS MAS TCU TCP TCV EQR"
)
_ROUTINE = _types(
    "HWR CLI HWO NOW PNS RWS SPS SAF ZFP EXT SFP SFT TVL CWF NSH GLF OFF MAF SRF TWO AQI AQA ESF "
    "RVS RVA RVD HYS LKE CLM RTP RER REC SMF FWF RFD LSR NMN NPT RMT RWT DMO TXB TXF TXO TXP"
)
_ROUTINE_IN_HIGH = _types("HWO NOW PNS SPS SAF ZFP EXT CWF NSH GLF OFF MAF")
_ROUTINE_IN_EXCLUSIVE = _types("NOW SPS")


def default_suites() -> tuple[CycleSuite, ...]:
    high_triggers = _HIGH_TRIGGERS_KEPT_IN_EXCLUSIVE + _HIGH_TRIGGERS
    return (
        CycleSuite("General", Category.GENERAL, _IN_EVERY_SUITE + _LESSER_HAZARDS + _ROUTINE),
        CycleSuite(
            "High",
            Category.HIGH,
            high_triggers + _IN_EVERY_SUITE + _LESSER_HAZARDS + _ROUTINE_IN_HIGH,
            triggers=frozenset(high_triggers),
        ),
        CycleSuite(
            "Exclusive",
            Category.EXCLUSIVE,
            EXCLUSIVE_TRIGGERS + _HIGH_TRIGGERS_KEPT_IN_EXCLUSIVE + _IN_EVERY_SUITE + _ROUTINE_IN_EXCLUSIVE,
            triggers=frozenset(EXCLUSIVE_TRIGGERS),
        ),
        CycleSuite("Attack", Category.EXCLUSIVE, _types("CDW CEM ADR PNS"), manual_only=True),
    )
