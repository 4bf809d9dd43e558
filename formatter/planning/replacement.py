"""Stage 4: puts messages on the air in place of earlier ones, and takes messages off it.

What a message replaces is settled when it is released, not when it is drafted, so it replaces what
really went out. BMH can only replace a message whole; areas that the newer one does not speak for
therefore get the older one again.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace

from formatter.crs.message import MAX_REPLACED
from formatter.crs.replacement import replaces_by_mrd
from formatter.planning.bulletins import Bulletin, Claim, Key, Kind, MessageState
from formatter.planning.coverage import carriers
from formatter.planning.deferred_tones import taking_tones
from formatter.planning.derived_messages import again, joined, narrowed, remainder, upgraded
from formatter.planning.planning_run import PlanningRun
from formatter.planning.removers import remover_for
from formatter.planning.trace import Cause
from formatter.planning.unheard_tones import share_out
from formatter.times import write_time


def replace_earlier(drafts: list[Bulletin], run: PlanningRun) -> None:
    """Put one transmitter's drafts in pending, and release those that need no approval."""
    if not drafts:
        return
    entered = enter_pending(drafts, run)
    for each in entered:
        route = "waits for approval" if each.needs_approval else "goes out automatically"
        route += f", or until {write_time(each.release_at)}" if each.release_at else ""
        opening = each.crs.tone.words + (", interrupts" if each.crs.interrupt else "")
        note = f"{each.crs.pil} for {' '.join(each.crs.areas)}: {opening}; {route}"
        run.note(note, each.transmitter, each.segment)
    release([each for each in entered if run.assume_approved or not each.needs_approval], run)


def enter_pending(drafts: list[Bulletin], run: PlanningRun) -> list[Bulletin]:
    """Enter one transmitter's drafts. Older pending messages give up what these speak for."""
    waiting = run.pending(drafts[0].transmitter) if drafts else []
    entered = [run.enter(draft) for draft in drafts]
    if not waiting:
        return entered
    batch = _Batch(entered)
    for old in waiting:
        if not (replacements := batch.replacing(old)):
            continue
        batch.take_tones_of(old, run)
        if left := old.left_by(batch.covered, run.now):
            run.update(narrowed(old, left, run), ceded=old.ceded | (old.keys & batch.covered))
        else:
            run.update(old, standing=MessageState.SUPERSEDED, replaced_by=replacements[0].number)
    return [run.update(bulletin) for bulletin in batch]


def release(bulletins: list[Bulletin], run: PlanningRun, also_replacing: tuple[Bulletin, ...] = ()) -> None:
    """Put one transmitter's entered messages on the air together."""
    # An interrupt waits for the one before it, so an emergency must not follow a cancellation.
    bulletins = sorted(bulletins, key=lambda bulletin: (bool(bulletin.upgrades), not bulletin.crs.toned))
    if not (bulletins and (live := run.live(bulletins[0].transmitter))):
        for bulletin in bulletins:
            _send(bulletin, [], (), run)
        return
    batch = _Batch(_speaking_for_first_copy(bulletin, live) for bulletin in bulletins)
    remainders: list[Bulletin] = []
    upgraded_copies: list[Bulletin] = []
    replaced: dict[int, list[Bulletin]] = defaultdict(list, {bulletins[-1].number: list(also_replacing)})
    for old in live:
        replacements = batch.replacing(old)
        if not replacements or not any(each.wants_mrd for each in (old, *replacements)):
            continue
        batch.take_tones_of(old, run)
        # A copy takes the route of the message that calls for it.
        route = replacements[-1].needs_approval
        if left := old.left_by(batch.covered, run.now):
            remainders.append(run.enter(replace(remainder(old, left, run), needs_approval=route)))
        holding = old.holding(run.now)
        upgrades = (claim for new in replacements for claim in new.claims if claim.subject in new.upgrades)
        if ended := tuple(claim for claim in upgrades if claim.key in holding):
            copy = replace(upgraded(old, ended, run), needs_approval=route, issued=replacements[0].issued)
            upgraded_copies.append(run.enter(copy))
        # After each file, every area must have a live message: the one that carries R comes last.
        replaced[(upgraded_copies if ended else replacements)[-1].number].append(old)

    sent_before = _Batch(upgraded_copies)
    plain = [new for new in batch if not new.upgrades]
    upgrading = [_following(sent_before, new, run) for new in batch if new.upgrades]
    outgoing = {old.number for olds in replaced.values() for old in olds}
    for bulletin in (*remainders, *plain, *upgraded_copies, *upgrading):
        _send(bulletin, replaced[bulletin.number], outgoing, run)


def release_without_product(draft: Bulletin, run: PlanningRun) -> None:
    """Release an operator's or another program's message. Its own MRD replaces on any transmitter."""
    new, crs = run.enter(draft), draft.crs
    release([new], run)
    if new.crs.mrd is None or crs.effective > run.now or crs.expired(run.now):
        return
    for old in run.live():
        if old.number < new.number and (replaces_by_mrd(crs, old.crs) or old.identity == new.identity):
            _mark_replaced(old, new, run)


def send_in_place(old: Bulletin, draft: Bulletin, run: PlanningRun) -> None:
    _send(run.enter(draft), [old], {old.number}, run)


def cut_down(old: Bulletin, left: tuple[Claim, ...], run: PlanningRun) -> None:
    """Keep a pending or live message for these of its claims only, or end it if there are none."""
    if old.standing is MessageState.PENDING:
        run.update(narrowed(old, left, run) if left else replace(old, standing=MessageState.SUPERSEDED))
    elif left:
        send_in_place(old, remainder(old, left, run), run)
    else:
        take_off_air(old, MessageState.REPLACED, run)


def take_off_air(old: Bulletin, state: MessageState, run: PlanningRun) -> None:
    if old.kind is Kind.EXTERNAL:
        # A file that named another program's MRD could silence a warning of ours that has the same.
        run.update(old, standing=state)
        return
    remover = run.enter(remover_for(old, run))
    _send(remover, [old] if remover.wants_mrd else [], {old.number}, run)
    run.update(old, standing=state, replaced_by=remover.number)


def remove_ended(label: str, run: PlanningRun) -> None:
    """Take the events off a transmitter whose end no message will announce.

    That happens when a cancellation comes too late, lapses while pending, or is of a hazard since turned off.
    """
    for old in run.pending(label):
        if over := set(filter(run.has_ended, old.holding(run.now))):
            cut_down(old, old.left_by(over, run.now), run)
    # A forecaster has until the cancellation expires to decide, and a rejection holds for as long.
    cancellations = run.messages(label, MessageState.PENDING, MessageState.REJECTED)
    in_hand = {claim.key for bulletin in cancellations for claim in bulletin.claims if claim.ended}
    for old in filter(run.is_live, run.live(label)):
        if over := set(filter(run.has_ended, old.holding(run.now))) - in_hand:
            run.note(f"{old.title} has ended for {' '.join(sorted({area for _, area in over}))}", label)
            cut_down(old, old.left_by(over, run.now), run)


def remove_again(old: Bulletin, run: PlanningRun) -> None:
    """Send what takes a replaced message off BMH once more, since BMH may have read it too late."""
    same = [each for each in run.live() if each.crs.mrd == old.crs.mrd and each.has_file]
    identical = next((each for each in same if each.identity == old.identity), None)
    if identical and old.crs.mrd is None:
        # Without MRDs, whichever BMH read last has replaced the other.
        send_in_place(identical, again(identical, Kind.RESENT, run), run)
    elif old.crs.mrd is None or not same:
        run.put_on_air(_naming(run.enter(remover_for(old, run)), [old], run)[0])


class _Batch:
    """One transmitter's new messages, by number and by what they speak for."""

    def __init__(self, bulletins: Iterable[Bulletin]) -> None:
        self.bulletins = {bulletin.number: bulletin for bulletin in bulletins}
        self._order = {number: place for place, number in enumerate(self.bulletins)}
        self._numbers: dict[Key, list[int]] = defaultdict(list)
        for bulletin in self.bulletins.values():
            for key in bulletin.keys:
                self._numbers[key].append(bulletin.number)
        self.covered = frozenset(self._numbers)

    def __iter__(self) -> Iterator[Bulletin]:
        return iter(self.bulletins.values())

    def replacing(self, old: Bulletin) -> list[Bulletin]:
        """Return those that share a claim with an older message, in order."""
        numbers = {number for key in old.keys for number in self._numbers.get(key, ())}
        return [self.bulletins[number] for number in sorted(numbers, key=self._order.__getitem__)]

    def take_tones_of(self, old: Bulletin, run: PlanningRun) -> None:
        if not (unheard := old.unheard_tones(run.now)):
            return
        for new, share in share_out(unheard, ((each, each.holding(run.now)) for each in self.replacing(old))):
            toned = taking_tones(new, share, run)
            # Tones that were waiting for a forecaster go on waiting, under the same countdown or hold.
            gains_tones = toned.crs.toned and not new.crs.toned
            if old.standing is MessageState.PENDING and gains_tones and not _was_released(new, run):
                if old.kind is Kind.EDITED and not new.needs_approval:
                    continue  # a request to tone again must not hold up a newer product
                toned = replace(toned, needs_approval=True, release_at=old.release_at)
            self.bulletins[new.number] = toned


def _was_released(bulletin: Bulletin, run: PlanningRun) -> bool:
    """Return whether a person or a countdown has already sent it, as a replay finds."""
    is_released = run.decision(bulletin).approval.is_release
    return bool(bulletin.approved_by) or (is_released and not bulletin.needs_approval)


def _speaking_for_first_copy(resent: Bulletin, live: list[Bulletin]) -> Bulletin:
    """Give a resent segment back the claims that it lost while pending.

    Otherwise what is left of its first copy would play beside it, and say the same.
    """
    if not resent.ceded:
        return resent
    copies = (old for old in live if (old.issued, old.segment) == (resent.issued, resent.segment))
    lost = (claim for old in copies for claim in old.claims if claim.key in resent.ceded)
    regained = {claim.key: claim for claim in lost if claim.area in resent.areas}
    return replace(resent, claims=(*resent.claims, *regained.values()), sounds_for=resent.toned_keys)


def _following(sent_before: _Batch, new: Bulletin, run: PlanningRun) -> Bulletin:
    """Return an upgrade as it goes out after the last copies of what it upgrades, which claim their end."""
    claims = tuple(claim for claim in new.claims if not (claim.ended and claim.key in sent_before.covered))
    mrds = tuple(each.crs.mrd for each in sent_before.replacing(new) if each.crs.mrd is not None)
    follows = mrds[:1] if run.config.write_follow else ()
    return replace(new, claims=claims, crs=replace(new.crs, follows=follows))


def _send(new: Bulletin, replaced: list[Bulletin], outgoing: Container[int], run: PlanningRun) -> None:
    """Release a message in place of others. `outgoing` numbers all the messages that are leaving the air."""
    new, dropped = _naming(new, replaced, run)
    if identical := run.identical_to(new):
        if identical.number not in outgoing and _must_go_on(identical, new, run):
            new = taking_tones(joined(new, identical), identical.owed, run)
        dropped.append(identical)
    run.put_on_air(new)
    for old in dropped:
        _mark_replaced(old, new, run)
    for old in filter(run.is_live, replaced):
        take_off_air(old, MessageState.REPLACED, run)


def _naming(new: Bulletin, replaced: list[Bulletin], run: PlanningRun) -> tuple[Bulletin, list[Bulletin]]:
    """Return a message with its MRD and R, and those of the replaced messages that R can name."""
    crs = new.crs
    if not new.wants_mrd or (crs.mrd is not None and not replaced):
        return new, []
    mrds = {old.crs.mrd: old for old in replaced if _can_name(new, old, run)}
    replaces = tuple(mrd for mrd in mrds if mrd is not None)[:MAX_REPLACED]
    mrd = run.mrds.take(new.etn) if crs.mrd is None else crs.mrd
    if mrd is None and replaces and new.kind is Kind.REMOVAL:
        # BMH lets an R end its own message too, which only a remover can afford.
        mrd = replaces[0]
    elif mrd is None:
        replaces = ()
        run.alarm(Cause.NO_MRD, f"No MRD was free for {new.title}, which went out without one.")
    crs = replace(crs, mrd=mrd, replaces=replaces or crs.replaces)
    return replace(new, crs=crs), [mrds[mrd] for mrd in replaces]


def _can_name(new: Bulletin, old: Bulletin, run: PlanningRun) -> bool:
    """Return whether an R in `new` takes `old` off BMH. The R of a file that BMH does not air is lost."""
    is_lost = _airs_on_bmh(old, run) and not _airs_on_bmh(new, run)
    return old.crs.language is new.crs.language and not is_lost


def _airs_on_bmh(bulletin: Bulletin, run: PlanningRun) -> bool:
    config, crs = run.config, bulletin.crs
    labels = [each.label for each in carriers(bulletin, config)] or [bulletin.transmitter]
    has_type = any(not config.type_problem(crs.pil, label) for label in labels)
    return bulletin.has_file and crs.storage.airs and has_type


def _must_go_on(old: Bulletin, new: Bulletin, run: PlanningRun) -> bool:
    """Return whether BMH would drop a message that only happens to share a PIL and areas with the new one."""
    is_same_product = old.issued == new.issued and old.segment != new.segment
    found_no_mrd = old.wants_mrd and bool(old.holding(run.now) - new.keys)
    return bool(old.claims) and (is_same_product or found_no_mrd)


def _mark_replaced(old: Bulletin, new: Bulletin, run: PlanningRun) -> None:
    run.update(old, standing=MessageState.REPLACED, replaced_by=new.number)
    mrd = "without an MRD" if old.crs.mrd is None else f"with MRD {old.crs.mrd:03}"
    run.note(f"replaces {old.crs.pil} {mrd}", new.transmitter, new.segment)
