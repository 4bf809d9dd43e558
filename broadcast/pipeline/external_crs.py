"""CRS files from other programs, such as the hourly roundup, routed to transmitters by their areas."""

from dataclasses import replace
from hashlib import sha256

from broadcast.models import Product
from broadcast.models.stored_bulletins import EXTERNAL_SERIES
from broadcast.pipeline.office_state import LockedOffice
from formatter.config import OfficeConfig
from formatter.crs import CrsMessage, Tone, read_crs
from formatter.crs.bmh import as_bmh_reads
from formatter.crs.replacement import is_outdated
from formatter.defaults import default_products
from formatter.planning import Alarm, Bulletin, Cause, Kind, MessageState, Note, Plan, TrackedAlert, send
from formatter.planning.coverage import serving
from formatter.same_events import SAME_EVENTS
from formatter.times import write_time


def plan_external(product: Product, locked: LockedOffice, original: Product | None = None) -> Plan:
    """Plan a CRS file. One that corrects an `original` takes its place."""
    notes: list[Note] = []
    alarms: list[Alarm] = []
    messages = read_crs(product.text)
    for crs in messages:
        if crs.expired(locked.now):
            notes.append(Note(f"{crs.pil} expired at {write_time(crs.expires)}", skipped=True))
            alarms.append(Alarm(Cause.EXPIRED, f"It had already expired, at {write_time(crs.expires)}."))
        elif not _transmitters(crs, locked.config):
            notes.append(Note(f"no transmitter serves the areas of {crs.pil}", skipped=True))
    drafts = [each for each in _drafts(messages, locked.config) if not each.crs.expired(locked.now)]
    originals = {each.alert for each in external_drafts(original, locked.config)} if original else set()
    # Its MRDs are another program's, so they must never replace a warning of ours.
    state = locked.state([EXTERNAL_SERIES], {*originals, *(each.alert for each in drafts)})
    withdrawn = tuple(
        replace(each, standing=MessageState.WITHDRAWN)
        for each in state.bulletins
        if each.alert in originals and each.standing is MessageState.LIVE
    )
    state = state.after(Plan(bulletins=withdrawn), locked.now)
    late = [draft for draft in drafts if any(_overtakes(other, draft) for other in state.bulletins)]
    heard = [each for each in state.alerts if each.key not in originals or not product.tone_again]
    drafts = [_toned_once(draft, heard, originals) for draft in drafts if draft not in late]
    planned = send(drafts, locked.config, state, locked.now)
    notes += [Note("the original is withdrawn", each.transmitter, undoes=True) for each in withdrawn]
    notes += [Note(f"a newer {each.crs.pil} is on the air", each.transmitter, skipped=True) for each in late]
    notes += [Note(f"{each.crs.pil} is taken in", each.transmitter) for each in drafts]
    return replace(
        planned,
        bulletins=(*withdrawn, *planned.bulletins),
        notes=(*notes, *planned.notes),
        alarms=(*alarms, *planned.alarms),
    )


def external_drafts(product: Product, config: OfficeConfig) -> list[Bulletin]:
    """A message for each transmitter that one in a CRS file concerns."""
    return _drafts(read_crs(product.text), config) if product.is_crs and product.is_readable else []


def _drafts(messages: list[CrsMessage], config: OfficeConfig) -> list[Bulletin]:
    return [_draft(crs, label) for crs in map(as_bmh_reads, messages) for label in _transmitters(crs, config)]


def _toned_once(draft: Bulletin, alerts: list[TrackedAlert], originals: set[str]) -> Bulletin:
    """Leave the tones out where the message, or the one that it corrects, has toned all of its areas."""
    earlier = (each for each in alerts if each.key == draft.alert or each.key in originals)
    toned = {area for each in earlier for area in each.toned_on(draft.transmitter)}
    is_repeat = toned and toned >= draft.toned_areas
    return replace(draft, crs=replace(draft.crs, tone=Tone.NONE)) if is_repeat else draft


def _overtakes(other: Bulletin, draft: Bulletin) -> bool:
    is_live_there = other.standing is MessageState.LIVE and other.identity == draft.identity
    return is_live_there and is_outdated(draft.crs, other.crs)


def _transmitters(crs: CrsMessage, config: OfficeConfig) -> list[str]:
    if crs.areas:
        return [each.label for each in serving(crs.areas, config)]
    named = [each.label for each in config.transmitters if each.pil_ending() == crs.pil[6:]]
    return named or config.labels


def _draft(crs: CrsMessage, label: str) -> Bulletin:
    named = default_products().get(crs.nnn) or SAME_EVENTS.get(crs.nnn)
    title = named.name if named else f"{crs.nnn} from another program"
    return Bulletin(
        transmitter=label,
        title=title,
        crs=crs,
        issued=crs.created,
        kind=Kind.EXTERNAL,
        wants_mrd=False,
        alert=sha256(crs.written().encode()).hexdigest()[:32],
    )
