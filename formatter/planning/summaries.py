"""Each transmitter's summary of the watches, warnings and advisories in force."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime, timedelta

from formatter.config import TransmitterConfig
from formatter.crs import CrsMessage
from formatter.hazards import hazard
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, Claim, Kind, MessageState
from formatter.planning.events import CLOCK_SLACK, AreaState, TrackedEvent
from formatter.planning.planning_run import PlanningRun
from formatter.planning.replacement import release, take_off_air
from formatter.wording import Audience, EventInForce, compose_summary

# A message gets this long on the air by itself before a summary may replace it.
TIME_ON_ITS_OWN = timedelta(minutes=10)

_CLAIM = Claim("summary", WHOLE_TRANSMITTER)
_Listed = list[tuple[TrackedEvent, dict[str, AreaState]]]


def refresh_summary(transmitter: TransmitterConfig, run: PlanningRun, node: str) -> None:
    """Start a summary at the threshold, keep it true, and withdraw it when nothing is left."""
    options = transmitter.summary
    live = run.live(transmitter.label)
    current = next((bulletin for bulletin in live if bulletin.kind is Kind.SUMMARY), None)
    if not current and len(run.events) < options.threshold:
        return
    in_force = _in_force(transmitter, run) if options.enabled else []
    if current and not in_force:
        run.note("the summary is withdrawn", transmitter.label)
        take_off_air(current, MessageState.REPLACED, run)
    if not in_force or (not current and len(in_force) < options.threshold):
        return
    node = current.crs.pil[:3] if current else node or in_force[0][0].code[1:4]
    crs = _message(in_force, transmitter, run, node)
    replaced = _replaced(live, in_force, run.now) if options.replaces_messages else ()
    if current and not replaced and _same(current.crs, crs):
        return
    # One that an operator took off the air stays off until it has something else to say.
    removed = (b for b in run.messages(transmitter.label, MessageState.REMOVED) if b.kind is Kind.SUMMARY)
    if not current and any(_same(bulletin.crs, crs) for bulletin in removed):
        return
    run.note(f"the summary lists {len(in_force)} in force", transmitter.label)
    draft = Bulletin(
        transmitter=transmitter.label,
        title="Summary of hazards",
        crs=crs,
        issued=run.minute,
        claims=(_CLAIM,),
        kind=Kind.SUMMARY,
    )
    release([run.enter(draft)], run, also_replacing=replaced)


def leave_unannounced(bulletin: Bulletin, run: PlanningRun) -> None:
    """Keep what a message says out of its transmitter's summary, until a newer product comes."""
    for subject, area in bulletin.keys:
        event = run.events.get(subject)
        if event and (state := event.areas.get(area)) and state.issued <= bulletin.issued:
            run.track(event, {area: replace(state, unannounced=state.unannounced | {bulletin.transmitter})})


def _in_force(transmitter: TransmitterConfig, run: PlanningRun) -> _Listed:
    served = run.coverage(transmitter)
    # The summary must not announce what a forecaster has yet to approve, or has turned down.
    label = transmitter.label
    unannounced = {key for bulletin in run.pending(label) for key in bulletin.keys}
    for event in run.events.values():
        unannounced |= {(event.subject, area) for area, it in event.areas.items() if label in it.unannounced}
    unannounced -= {key for bulletin in run.live(label) for key in bulletin.keys}
    latest = run.now + CLOCK_SLACK
    found: _Listed = []
    for event in run.events.values():
        options = run.config.options(event.hazard, transmitter)
        if not (options and options.enabled and options.in_summary):
            continue
        states = ((a, s) for a, s in event.in_force(run.now).items() if (event.subject, a) not in unannounced)
        if areas := {a: s for a, s in states if s.issued <= latest and served.serves(a, fire=event.is_fire)}:
            found.append((event, areas))
    return sorted(found, key=lambda pair: (hazard(pair[0].hazard).rank, pair[0].subject))


def _message(in_force: _Listed, transmitter: TransmitterConfig, run: PlanningRun, node: str) -> CrsMessage:
    served = run.coverage(transmitter)
    lines: dict[tuple[str, datetime | None, datetime | None], dict[str, None]] = defaultdict(dict)
    header: set[str] = set()
    for event, areas in in_force:
        header.update(served.header_areas(areas, fire=event.is_fire))
        for area, state in sorted(areas.items()):
            begin = state.begin if state.begin and state.begin > run.now else None
            lines[event.hazard, begin, state.end][area] = None
    events = [EventInForce(code, tuple(areas), begin, end) for (code, begin, end), areas in lines.items()]
    script = compose_summary(events, Audience(run.config, transmitter, run.now))
    return CrsMessage(
        pil=f"{node}{transmitter.summary.nnn}{transmitter.pil_ending()}",
        created=run.minute,
        effective=run.minute,
        expires=max(state.lapses for _, areas in in_force for state in areas.values()),
        text=script.text,
        language=script.language,
        areas=tuple(sorted(header)),
        periodicity=timedelta(minutes=transmitter.summary.periodicity_minutes) or None,
    )


def _same(old: CrsMessage, new: CrsMessage) -> bool:
    return replace(old, created=new.created, effective=new.effective, mrd=None, replaces=()) == new


def _replaced(live: list[Bulletin], in_force: _Listed, now: datetime) -> tuple[Bulletin, ...]:
    """Return the messages that a summary replaces. Those that trigger the suites stay."""
    listed = {(it.subject, a) for it, areas in in_force if not hazard(it.hazard).is_urgent for a in areas}
    return tuple(
        bulletin
        for bulletin in live
        if bulletin.holding(now)
        and bulletin.holding(now) <= listed
        and not bulletin.owed
        and bulletin.crs.effective + TIME_ON_ITS_OWN <= now
    )
