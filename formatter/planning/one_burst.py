"""Keeps one product from toning a county more than once.

SAME addresses counties, not zones. A county whose zones have different hazards, such as a coast with a
storm surge warning, would otherwise be woken by the message of each.
"""

from dataclasses import replace
from datetime import datetime

from formatter.crs import Tone
from formatter.hazards import hazard
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, Key
from formatter.planning.coverage import coverage
from formatter.planning.derived_messages import header_areas
from formatter.planning.planning_run import PlanningRun
from formatter.products.ugc import is_zone


def toning_each_county_once(drafts: list[Bulletin], run: PlanningRun) -> list[Bulletin]:
    """One transmitter's drafts, with each county's tones left to the gravest of its messages."""
    places = [place for place, draft in enumerate(drafts) if _sounding(draft)]
    if len(places) < 2:
        return drafts
    drafts = list(drafts)
    wakers: dict[str, Bulletin] = {}  # by county
    for place in sorted(places, key=lambda place: _gravity(drafts[place])):
        draft = drafts[place]
        counties = {key: _counties(key[1], draft, run) for key in _sounding(draft)}
        everywhere = set[str]().union(*counties.values())
        woken = {each for each in everywhere if each in wakers and _is_as_soon(wakers[each], draft, run)}
        wakers |= dict.fromkeys(everywhere - wakers.keys(), draft)
        if woken:
            note = f"not toned for {' '.join(sorted(woken))}: a graver message of this product is"
            run.note(note, draft.transmitter, draft.segment)
            quiet = frozenset(key for key, own in counties.items() if own <= woken)
            drafts[place] = _without_tones(draft, quiet, woken, run)
    return drafts


def _sounding(draft: Bulletin) -> frozenset[Key]:
    keys = draft.toned_keys or (draft.owed.keys if draft.owed else ())
    return frozenset(key for key in keys if key[1] != WHOLE_TRANSMITTER)


def _gravity(draft: Bulletin) -> tuple[bool, bool, tuple[int, int]]:
    claim = next(claim for claim in draft.claims if claim.key in _sounding(draft))
    tone = draft.owed.tone if draft.owed and not draft.crs.toned else draft.crs.tone
    return not claim.raised, tone is not Tone.ALERT, hazard(claim.hazard).rank


def _counties(area: str, draft: Bulletin, run: PlanningRun) -> set[str]:
    """What a header would address for an area, on the draft's transmitter. A marine zone is its own."""
    known = run.config.areas
    served = coverage(run.audience(draft.transmitter).transmitter, known)
    counties = known.counties_of(area, fire=draft.fire) if is_zone(area) else ()
    return {county for county in counties if served.serves(county)} or {area}


def _is_as_soon(waker: Bulletin, draft: Bulletin, run: PlanningRun) -> bool:
    """Whether one draft's tones sound no later than another's.

    Tones that wait for a forecaster, or for a blackout to end, must not hold back any that do not.
    """

    def due(bulletin: Bulletin) -> datetime:
        return (bulletin.owed and bulletin.owed.due) or run.now

    return due(waker) <= due(draft) and (draft.needs_approval or not waker.needs_approval)


def _without_tones(draft: Bulletin, quiet: frozenset[Key], woken: set[str], run: PlanningRun) -> Bulletin:
    if draft.owed and not draft.crs.toned:
        return replace(draft, owed=draft.owed.without(quiet))
    toned = draft.toned_keys - quiet
    areas: list[str] = []
    for area in header_areas(draft, toned or draft.keys, run):
        counties = _counties(area, draft, run)
        areas += sorted(counties - woken) if toned and counties & woken else [area]
    crs = replace(draft.crs, areas=tuple(dict.fromkeys(areas)), tone=draft.crs.tone if toned else Tone.NONE)
    return replace(draft, crs=crs, sounds_for=toned)
