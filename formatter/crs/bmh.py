"""What BMH takes of the CRS format. It drops any other file without telling the sender."""

import re
from dataclasses import replace
from datetime import datetime, timedelta

from formatter.crs.message import CrsMessage, Language, Storage, Tone, crs_text
from formatter.same_events import SAME_EVENTS

MAX_FILE_BYTES = 100_000
REMOVER_LIFE = timedelta(minutes=3)
# BMH never replaces a message that has no expiry, so such a message is given a distant one.
DISTANT = timedelta(days=3650)
# The types that call up the Exclusive suite at Springfield, Missouri, and others like them.
EXCLUSIVE_TRIGGERS = (
    *("EAN", "TOR", "EWW", "TSW", "CDW", "EVI", "SPW", "NUW", "RHW", "HMW"),
    *("CEM", "EQW", "VOW", "FRW", "LEW", "FFW", "SVR", "SQW", "DSW", "SMW"),
)

_ROOM_FOR_CHANGES = 1000  # bytes by which delivery may lengthen a header
_LAST_WHOLE_PART = re.compile(r".*[.!?\n]|.*\s|.*", re.DOTALL)
_WITHDRAWN = {
    Language.ENGLISH: "An earlier message has been withdrawn.",
    Language.SPANISH: "Un mensaje anterior ha sido retirado.",
}


def for_bmh(crs: CrsMessage, text: str = "") -> CrsMessage:
    """Return a message in the form that BMH acts on, with `text` in place of its words if that is given."""
    return replace(
        crs,
        text=text or whole_text(crs),
        call_to_action=None,
        expires=crs.expires or crs.effective + DISTANT,
        storage=crs.storage if crs.storage.airs else Storage.INACTIVE,  # BMH airs storage X
        # Without an MRD, BMH finds the message to replace by comparing the areas as one string.
        areas=tuple(sorted(crs.areas)) if crs.mrd is None else crs.areas,
    )


def whole_text(crs: CrsMessage) -> str:
    """Return a message's text and timed call to action. It is never empty, since BMH would drop it."""
    call = crs.call_to_action.text if crs.call_to_action else ""
    if text := "\n\n".join(filter(None, map(crs_text, (crs.text, call)))):
        return text
    event = SAME_EVENTS.get(crs.nnn)
    return f"{event.name}." if event and crs.toned else _WITHDRAWN[crs.language]


def within_size(crs: CrsMessage, text: str) -> str:
    """Cut a text at the last sentence that keeps the message's file within BMH's limit."""
    room = MAX_FILE_BYTES - _ROOM_FOR_CHANGES - len(replace(crs, text="", call_to_action=None).written())
    kept = _LAST_WHOLE_PART.match(text, 0, room) if len(text) > room else None
    return kept[0].strip() if kept else text


def remover(crs: CrsMessage, minute: datetime, pil: str = "") -> CrsMessage:
    """Return a brief message for the same areas, to carry an R that has no other carrier."""
    return replace(
        crs,
        pil=pil or crs.pil,
        text=_WITHDRAWN[crs.language],
        call_to_action=None,
        periodicity=None,
        tone=Tone.NONE,
        interrupt=False,
        save=False,
        confirm=False,
        created=minute,
        effective=minute,
        expires=minute + REMOVER_LIFE,
    )


def as_bmh_reads(crs: CrsMessage) -> CrsMessage:
    """Return another program's message with the storage code that BMH gives it: X is active there."""
    is_x = crs.storage is Storage.INACTIVE_FOR_OVERRIDE
    return replace(crs, storage=Storage.ACTIVE_FOR_VOICE) if is_x else crs
