"""Takes events off the air whose end no message will announce.

That happens when a cancellation comes too late, lapses while pending, or is of a hazard since turned off.
"""

from dataclasses import replace

from formatter.planning.bulletins import Bulletin, Key, MessageState
from formatter.planning.derived_messages import narrowed, remainder
from formatter.planning.planning_run import PlanningRun
from formatter.planning.replacement import supplant, take_off_air


def call_off_ended(transmitter: str, run: PlanningRun) -> None:
    for old in run.standing(transmitter, MessageState.PENDING):
        if not (over := _over(old, run)):
            continue
        if left := old.left_by(over, run.now):
            run.update(narrowed(old, left, run))
        else:
            run.update(replace(old, standing=MessageState.SUPERSEDED))

    # A forecaster has until the cancellation expires to decide, and a rejection holds for as long.
    undecided = run.standing(transmitter, MessageState.PENDING, MessageState.REJECTED)
    in_hand = {claim.key for bulletin in undecided for claim in bulletin.claims if claim.ended}
    for old in run.standing(transmitter, MessageState.LIVE):
        if not run.is_standing(old, MessageState.LIVE) or not (over := _over(old, run) - in_hand):
            continue
        run.note(f"{old.title} has ended for {' '.join(sorted({a for _, a in over}))}", transmitter)
        if left := old.left_by(over, run.now):
            supplant(old, run.enter(remainder(old, left, run)), run)
        else:
            take_off_air(old, MessageState.REPLACED, run)


def _over(bulletin: Bulletin, run: PlanningRun) -> set[Key]:
    return {key for key in bulletin.holding(run.now) if run.has_ended(key)}
