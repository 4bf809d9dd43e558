"""CRS files from other programs, such as the hourly roundup, routed to transmitters by their areas."""

from dataclasses import replace

from broadcast.models import Product
from broadcast.models.messages import EXTERNAL_SERIES
from broadcast.pipeline.office_state import LockedOffice
from formatter.config import OfficeConfig
from formatter.crs import CrsMessage, read_crs
from formatter.crs.bmh import as_bmh_reads
from formatter.defaults import default_products
from formatter.planning import Alarm, Bulletin, Cause, Kind, MessageState, Note, Plan, send
from formatter.planning.coverage import coverage
from formatter.same_events import SAME_EVENTS
from formatter.times import write_time


def plan_external(product: Product, locked: LockedOffice) -> Plan:
    drafts: list[Bulletin] = []
    notes: list[Note] = []
    alarms: list[Alarm] = []
    for crs in map(as_bmh_reads, read_crs(product.text)):
        labels = _transmitters(crs, locked.config)
        if crs.expired(locked.now):
            notes.append(Note(f"{crs.pil} expired at {write_time(crs.expires)}", skipped=True))
            alarms.append(Alarm(Cause.EXPIRED, f"It had already expired, at {write_time(crs.expires)}."))
        elif not labels:
            notes.append(Note(f"no transmitter serves the areas of {crs.pil}", skipped=True))
        else:
            drafts += [_draft(crs, label) for label in labels]
    # Its MRDs are another program's, so they must never replace a warning of ours.
    state = locked.state([EXTERNAL_SERIES])
    late = [draft for draft in drafts if any(_overtakes(other, draft) for other in state.bulletins)]
    drafts = [draft for draft in drafts if draft not in late]
    planned = send(drafts, locked.config, state, locked.now)
    notes += [Note(f"a newer {each.crs.pil} is on the air", each.transmitter, skipped=True) for each in late]
    notes += [Note(f"{each.crs.pil} is taken in", each.transmitter) for each in drafts]
    return replace(planned, notes=(*notes, *planned.notes), alarms=(*alarms, *planned.alarms))


def _overtakes(other: Bulletin, draft: Bulletin) -> bool:
    newer = other.crs.created > draft.crs.created and other.crs.effective >= draft.crs.effective
    return newer and other.standing is MessageState.LIVE and other.identity == draft.identity


def _transmitters(crs: CrsMessage, config: OfficeConfig) -> list[str]:
    if crs.areas:
        return [
            transmitter.label
            for transmitter in config.transmitters
            if any(coverage(transmitter, config.areas).serves(area) for area in crs.areas)
        ]
    named = [each.label for each in config.transmitters if each.pil_ending() == crs.pil[6:]]
    return named or [each.label for each in config.transmitters]


def _draft(crs: CrsMessage, label: str) -> Bulletin:
    named = default_products().get(crs.nnn) or SAME_EVENTS.get(crs.nnn)
    title = named.name if named else f"{crs.nnn} from another program"
    return Bulletin(
        transmitter=label, title=title, crs=crs, issued=crs.created, kind=Kind.EXTERNAL, wants_mrd=False
    )
