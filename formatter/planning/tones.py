"""Whether a message is toned, for which areas, under which code, and when."""

from collections.abc import Set
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from formatter.crs import Tone
from formatter.hazards import hazard
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, Key, UnheardTones
from formatter.planning.derived_messages import without_tones
from formatter.planning.planning_run import PlanningRun
from formatter.planning.topics import Topic
from formatter.products import Action
from formatter.products.ugc import is_zone
from formatter.times import write_time
from formatter.wording import storm_centre


@dataclass(frozen=True)
class Signal:
    """How a message opens. `areas` are those that the tones are for."""

    tone: Tone = Tone.NONE
    interrupt: bool = False
    areas: tuple[str, ...] = ()

    def unheard(self, topic: Topic, due: datetime | None) -> UnheardTones:
        """Return its tones for a topic, to be sounded later or by another message."""
        keys = topic.keys_in(self.areas)
        return UnheardTones(nnn_for(topic, self), self.tone, self.interrupt, keys, due, topic.alert)


def signal_for(topic: Topic, run: PlanningRun, *, may_tone: bool) -> Signal:
    """Return the signal that a topic calls for, outside a blackout."""
    is_past = topic.vtec and topic.vtec.end and topic.vtec.end <= run.now
    if topic.product.is_test or (is_past and not topic.action.ends):
        return Signal()
    usual = _usual_signal(topic, topic.areas, run)
    if run.is_history or not may_tone:
        if usual.tone is not Tone.NONE:
            why = "it was issued long before the feed began" if run.is_history else "EAS is blocked"
            run.note(f"not toned: {why}", *topic.place)
        return Signal(interrupt=usual.interrupt and not run.is_history)
    if usual.tone is not Tone.NONE and (quiet := " ".join(a for a in usual.areas if a in topic.quiet)):
        run.note(f"not toned for {quiet}: a repeat, or a follow-up that had no issuance", *topic.place)
        rest = _usual_signal(topic, tuple(area for area in topic.areas if area not in topic.quiet), run)
        usual = replace(rest, interrupt=usual.interrupt)
    if topic.is_raised and (areas := [area for area in topic.areas if area not in topic.raised]):
        run.note(f"tones raised by “{topic.raising_phrase}”", *topic.place)
        return Signal(Tone.ALERT, True, tuple(dict.fromkeys((*areas, *usual.areas))))
    return usual


def _usual_signal(topic: Topic, areas: tuple[str, ...], run: PlanningRun) -> Signal:
    if not (topic.options.tone_box and areas):
        return configured_signal(topic, areas, run)
    centre = storm_centre(topic.product)
    inside = bool(centre and topic.options.tone_box.holds(*centre))
    run.note(f"the storm's centre is {'inside' if inside else 'not inside'} the tone box", *topic.place)
    return Signal(Tone.ALERT, True, areas) if inside and topic.action.starts else Signal()


def configured_signal(topic: Topic, areas: tuple[str, ...], run: PlanningRun) -> Signal:
    """Return the stronger of the settings for core and fringe areas, for the areas that are set to tones."""
    served, options, action = run.coverage(topic.transmitter), topic.options, topic.action
    fringe = {a for a in areas if a != WHOLE_TRANSMITTER and not served.is_core(a, fire=topic.fire)}
    core = [area for area in areas if area not in fringe]
    settings = [(each, own) for each, own in ((options.core, core), (options.fringe, sorted(fringe))) if own]
    toned = [(each.tone(action), own) for each, own in settings if each.tone(action) is not Tone.NONE]
    return Signal(
        tone=max((tone for tone, _ in toned), key=lambda tone: tone.strength, default=Tone.NONE),
        interrupt=any(action in each.interrupt for each, _ in settings),
        areas=tuple(area for _, own in toned for area in own),
    )


def nnn_for(topic: Topic, signal: Signal) -> str:
    """Return the type of a topic's message, which is also its SAME code."""
    options = topic.options
    # An extended or corrected warning is the warning again, not a statement about it.
    reissued = topic.action in (Action.EXT, Action.COR) and topic.product.category == options.nnn
    raised = signal.tone is not Tone.NONE and topic.is_raised
    is_issuance = topic.action.starts or reissued or raised or not topic.vtec
    return options.nnn if is_issuance else options.follow_up_nnn


def after_blackout(
    topic: Topic, signal: Signal, area: str, run: PlanningRun
) -> tuple[Signal, UnheardTones | None]:
    """Return the signal to send now, and the tones to send later. An emergency is never blacked out."""
    if signal.tone is Tone.NONE or topic.is_raised or not (ends := blackout_end(topic, area, run)):
        return signal, None
    run.note(f"not toned: blackout until {write_time(ends)}", *topic.place)
    later = signal.unheard(topic, ends) if topic.options.tone_after_blackout else None
    return Signal(interrupt=signal.interrupt), later


def blackout_end(topic: Topic, area: str, run: PlanningRun) -> datetime | None:
    """Return when the present blackout ends, by the local wall clock, or None outside one."""
    start, end = topic.options.blackout_start, topic.options.blackout_end
    if start is None or end is None:
        return None
    local = run.now.astimezone(ZoneInfo(_time_zone(topic, area, run)))
    clock = local.time()
    if not (start <= clock < end if start < end else clock >= start or clock < end):
        return None
    day = local.date() + timedelta(days=clock >= end)
    # When the clocks go back, the end may come twice.
    endings = (datetime.combine(day, end.replace(fold=fold), local.tzinfo).astimezone(UTC) for fold in (0, 1))
    return next((ending for ending in endings if ending > run.now), None)


def _time_zone(topic: Topic, area: str, run: PlanningRun) -> str:
    """Return the transmitter's first time zone, or else that of the area, of its own areas, or the office."""
    if topic.transmitter.time_zones:
        return topic.transmitter.time_zones[0]
    known, codes = run.config.areas, (area, *run.coverage(topic.transmitter).own_areas())
    office = known.office(run.config.id or topic.product.office)
    places = (*(known.area(code, fire=topic.fire) for code in codes), office)
    return next((place.time_zone for place in places if place and place.time_zone), "UTC")


def toning_each_county_once(drafts: list[Bulletin], run: PlanningRun) -> list[Bulletin]:
    """Return one transmitter's drafts, with each county's tones left to the gravest of its messages.

    SAME addresses counties, not zones. A county whose zones have different hazards, such as a coast with a
    storm surge warning, would otherwise be woken by the message of each.
    """
    places = [place for place, draft in enumerate(drafts) if _sounding(draft)]
    if len(places) < 2:
        return drafts
    drafts = list(drafts)
    toned_by: dict[str, Bulletin] = {}  # by county
    for place in sorted(places, key=lambda place: _gravity(drafts[place])):
        draft = drafts[place]
        counties = {key: _counties(key[1], draft, run) for key in _sounding(draft)}
        own = set[str]().union(*counties.values())
        woken = {each for each in own if each in toned_by and _is_as_soon(toned_by[each], draft, run)}
        toned_by |= dict.fromkeys(own - toned_by.keys(), draft)
        if woken:
            note = f"not toned for {' '.join(sorted(woken))}: a graver message of this product is"
            run.note(note, draft.transmitter, draft.segment)
            draft = without_tones(draft, {key for key, each in counties.items() if each <= woken}, run)
            drafts[place] = _not_addressing(woken, draft, run) if draft.crs.toned else draft
    return drafts


def _sounding(draft: Bulletin) -> frozenset[Key]:
    keys = draft.toned_keys or (draft.owed.keys if draft.owed else ())
    return frozenset(key for key in keys if key[1] != WHOLE_TRANSMITTER)


def _gravity(draft: Bulletin) -> tuple[bool, bool, tuple[int, int]]:
    claim = next(claim for claim in draft.claims if claim.key in _sounding(draft))
    tone = draft.owed.tone if draft.owed and not draft.crs.toned else draft.crs.tone
    return not claim.raised, tone is not Tone.ALERT, hazard(claim.hazard).rank


def _counties(area: str, draft: Bulletin, run: PlanningRun) -> set[str]:
    """Return what a header addresses for an area, on the draft's transmitter. A marine zone is its own."""
    served = run.coverage(run.transmitter(draft.transmitter))
    counties = run.config.areas.counties_of(area, fire=draft.fire) if is_zone(area) else ()
    return {county for county in counties if served.serves(county)} or {area}


def _is_as_soon(graver: Bulletin, draft: Bulletin, run: PlanningRun) -> bool:
    """Return whether a graver draft's tones sound no later than this one's.

    Tones that wait for a forecaster, or for a blackout to end, must not hold back any that do not.
    """
    first, second = ((each.owed and each.owed.due) or run.now for each in (graver, draft))
    return first <= second and (draft.needs_approval or not graver.needs_approval)


def _not_addressing(woken: Set[str], draft: Bulletin, run: PlanningRun) -> Bulletin:
    """Return a draft whose header names the other counties of each zone that has some of these."""
    areas: list[str] = []
    for area in draft.crs.areas:
        counties = _counties(area, draft, run)
        areas += sorted(counties - woken) if counties & woken else [area]
    return replace(draft, crs=replace(draft.crs, areas=tuple(dict.fromkeys(areas))))
