"""What planning tells people: a note for each decision, and an alarm where someone must act."""

from dataclasses import dataclass
from enum import StrEnum

NOT_SERVED = "none of its areas is served"


@dataclass(frozen=True)
class Note:
    text: str
    transmitter: str = ""  # empty: it holds for all
    segment: int | None = None
    skipped: bool = False  # it is a reason why something did not air
    undoes: bool = False  # it undoes something that a person decided or that is on the air


class Cause(StrEnum):
    EXPIRED = "expired"
    TEST = "test"
    UNSEEN_ISSUANCE = "unseen_issuance"
    UNKNOWN_HAZARD = "unknown_hazard"
    UNCONFIGURED_ALERT = "unconfigured_alert"
    UNCOVERED = "uncovered"
    GARBLED = "garbled"
    SEGMENT_FAILED = "segment_failed"
    NO_MRD = "no_mrd"
    UNKNOWN_TYPE = "unknown_type"
    REFUSED_WORD = "refused_word"
    TOO_LONG = "too_long"
    LOST_EDIT = "lost_edit"


@dataclass(frozen=True)
class Alarm:
    cause: Cause
    text: str
    subject: str = ""  # the event, where a later product can put the matter right
