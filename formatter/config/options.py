"""The options of one hazard or product."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import time

from formatter.crs import Language, Storage, Tone
from formatter.products import Action

BY_STATE = "state"


@dataclass(frozen=True)
class Signals:
    """The VTEC actions that tone and interrupt. Without VTEC, a product is NEW and its correction COR."""

    alert: tuple[Action, ...] = ()  # SAME and 1050 Hz
    same: tuple[Action, ...] = ()  # SAME alone
    interrupt: tuple[Action, ...] = ()

    def tone(self, action: Action) -> Tone:
        if action in self.alert:
            return Tone.ALERT
        return Tone.SAME if action in self.same else Tone.NONE


@dataclass(frozen=True)
class ToneBox:
    """A box in degrees north and east. A tropical cyclone is toned only while its centre is inside."""

    south: float
    west: float
    north: float
    east: float

    def holds(self, latitude: float, longitude: float) -> bool:
        # Measuring eastward from the west edge lets a box span the date line.
        return (
            self.south <= latitude <= self.north
            and (longitude - self.west) % 360 <= (self.east - self.west) % 360
        )


@dataclass(frozen=True, kw_only=True)
class ProductOptions:
    name: str
    nnn: str  # the PIL's middle letters on issuance, and so the SAME event code
    follow_up_nnn: str
    pil_ending: str = ""  # fixed letters, or BY_STATE; empty: the transmitter's label
    enabled: bool = True
    automatic: bool = False  # False: wait in pending for a forecaster
    release_minutes: int = 0  # a pending message goes out by itself after this long; 0: never

    # What is said
    language: Language | None = None  # None: that of the product, or else of the transmitter
    lead_in: str = ""
    trailer: str = ""
    area_list: bool = False
    issue_time: bool = False
    headlines: bool = True
    overview: bool = False
    calls_to_action: bool = True
    supplement: bool = False  # the text after &&
    repeat_line: bool = False
    time_zone: bool = True
    synopsis: bool = True  # of a marine forecast
    sections: tuple[str, ...] = ()  # the sections or sub-headlines to read; none named: the usual ones
    stations: tuple[str, ...] = ()  # of a roundup or a climate report; none named: the nearest
    area_names: Mapping[str, str] = field(default_factory=dict, hash=False)  # by UGC, or by CCF station
    timed_call: str = ""  # a call to action for the message's first minutes
    timed_call_minutes: int = 15
    in_summary: bool = False

    # Where it goes
    takes_uncoded: bool = True  # whether a transmitter takes the product when it has no UGC
    is_forecast: bool = False  # read only for a transmitter's forecast zones, if it names any
    substitutions: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    ignore_vtec: bool = False  # treat the product as plain text, as marine forecasts need

    # Tones
    core: Signals = Signals()
    fringe: Signals = Signals()
    raise_tones_on: tuple[str, ...] = ()  # a phrase, or a tag written NAME...VALUE
    blackout_start: time | None = None  # in the transmitter's local time
    blackout_end: time | None = None
    tone_after_blackout: bool = False
    tone_box: ToneBox | None = None

    # The CRS header
    storage: Storage = Storage.ACTIVE_FOR_VOICE
    save: bool = False
    confirm: bool = False
    periodicity_minutes: int = 0
    default_minutes: int = 360  # how long it lives when the product has no purge time
    always_default_expiry: bool = False
    use_mrd: bool = True  # VTEC messages always have one
    stands_alone: bool = False  # a later product with the same id does not replace it
