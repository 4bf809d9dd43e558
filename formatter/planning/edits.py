"""Applies a forecaster's edit of an alert to each transmitter's copy of it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from formatter.crs import CrsMessage, Tone
from formatter.merging import merge, with_own_words
from formatter.planning.alerts import Edit
from formatter.planning.bulletins import Bulletin, Claim, Kind, MessageState, UnheardTones
from formatter.planning.deferred_tones import taking_tones
from formatter.planning.derived_messages import again, narrowed, toning_only
from formatter.planning.planning_run import PlanningRun

_FIELDS = ("text", "call_to_action", "effective", "expires", "periodicity", "tone", "interrupt")


def as_one(copies: Sequence[Bulletin]) -> CrsMessage:
    """Combine copies that say the same into the one message that a forecaster edits, with all their areas."""
    lead = max(copies, key=lambda copy: copy.crs.tone.strength)
    areas = dict.fromkeys(area for copy in copies for area in _ticked_areas(copy))
    return replace(lead.crs, text=lead.words, areas=tuple(areas))


def merged_edit(
    opened: CrsMessage, wanted: CrsMessage, present: CrsMessage, by: str
) -> tuple[Edit, tuple[str, ...]]:
    """The edit that adds one person's changes to the alert as it now is, and the fields that both changed."""
    merged = merge(*map(editable, (opened, wanted, present)))
    crs = replace(present, **merged.values | {"areas": tuple(merged.values["areas"])})
    fields = frozenset(name for name in _FIELDS if getattr(crs, name) != getattr(present, name))
    before, after = frozenset(present.areas), frozenset(crs.areas)
    return Edit(by, crs, fields, after - before, before - after), merged.conflicts


def with_edit(copy: Bulletin, edit: Edit, run: PlanningRun) -> Bulletin:
    """A copy with an edit, its own county list, and only those added areas that its transmitter serves."""
    served = run.coverage(run.transmitter(copy.transmitter))
    kept = (area for area in copy.crs.areas if area not in edit.removed)
    areas = tuple(dict.fromkeys((*kept, *sorted(filter(served.serves, edit.added)))))
    if not edit.fields and areas == copy.crs.areas and edit.removed.isdisjoint(copy.areas):
        return copy
    changes = {name: getattr(edit.crs, name) for name in edit.fields - {"text"}}
    edited = copy.edited(replace(copy.crs, areas=areas, **changes))
    edited = replace(edited, claims=claims_left(edited, edit), edit=_summed(copy.edit, edit))
    if copy.crs.areas and not areas:
        # The areas that it was to tone have gone, and a header without any would tone the whole transmitter.
        edited = toning_only(edited, frozenset(), run)
        edited = edited if edited.crs.areas else replace(edited, claims=())
    return _reworded(edited, edit.crs.text) if "text" in edit.fields else edited


def claims_left(copy: Bulletin, edit: Edit) -> tuple[Claim, ...]:
    return tuple(claim for claim in copy.claims if claim.area not in edit.removed)


def edited_copy(copy: Bulletin, edit: Edit, run: PlanningRun, *, tone_again: bool) -> Bulletin:
    """A pending copy as edited, or for a live one a new pending copy that would replace it.

    An area that the copy has toned is toned again only on request. One that is added is toned like the rest.
    """
    tone = edit.crs.tone if edit.crs.toned else Tone.ALERT
    if copy.standing is MessageState.LIVE:
        waiting = narrowed(replace(again(copy, Kind.EDITED, run), needs_approval=True), copy.claims, run)
        edited = with_edit(waiting, edit, run)
    else:
        edited = with_edit(copy, edit, run)
    toned = run.alert(copy.alert).toned_on(copy.transmitter)
    is_silenced = "tone" in edit.fields and not edit.crs.toned
    areas = {*(edit.added if toned and not is_silenced else ()), *(toned if tone_again else ())}
    keys = frozenset(key for key in edited.keys if key[1] in areas)
    return taking_tones(edited, UnheardTones(copy.crs.nnn, tone, edit.crs.interrupt, keys), run)


def sharing_a_file(picked: Iterable[Bulletin], copies: Iterable[Bulletin]) -> list[Bulletin]:
    """Of an alert's copies, those that are picked and those that share a file with one."""
    picked = list(picked)
    files = {copy.crs.pil[6:] for copy in picked if copy.shared_text}
    return [copy for copy in copies if copy in picked or (copy.shared_text and copy.crs.pil[6:] in files)]


def editable(crs: CrsMessage) -> dict[str, Any]:
    """The fields that a forecaster can change."""
    return {name: getattr(crs, name) for name in _FIELDS} | {"areas": sorted(crs.areas)}


def _ticked_areas(copy: Bulletin) -> tuple[str, ...]:
    """Before it first airs, a forecaster chooses the areas to tone. Afterwards, those that it is for."""
    is_first = copy.standing is MessageState.PENDING and copy.kind is not Kind.EDITED
    return copy.crs.areas if is_first else copy.all_areas


def _summed(earlier: Edit | None, later: Edit) -> Edit:
    if not earlier:
        return later
    kept = {name: getattr(earlier.crs, name) for name in earlier.fields - later.fields}
    return Edit(
        later.by,
        replace(later.crs, **kept),
        earlier.fields | later.fields,
        earlier.added - later.removed | later.added,
        earlier.removed - later.added | later.removed,
        earlier.count + 1,
    )


def _reworded(copy: Bulletin, words: str) -> Bulletin:
    own = with_own_words(copy.words, words, copy.own_words)
    return replace(
        copy,
        crs=replace(copy.crs, text=f"{copy.notice}\n\n{own}" if copy.notice else own),
        alert_text=words,
        shared_text=copy.shared_text and with_own_words(copy.words, words, copy.shared_text),
    )
