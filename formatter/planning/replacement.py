"""Puts messages on the air in place of earlier ones.

What a message replaces is settled when it is released, not when it is drafted, so it replaces what
really went out. BMH can only replace a message whole; areas that the newer one does not speak for
therefore get the older one again.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace

from formatter.crs.message import MAX_REPLACED
from formatter.planning.bulletins import Bulletin, Key, Kind, MessageState
from formatter.planning.coverage import carriers
from formatter.planning.deferred_tones import inheriting
from formatter.planning.derived_messages import again, farewell, joined, narrowed, remainder, removal
from formatter.planning.planning_run import PlanningRun
from formatter.planning.trace import Cause
from formatter.planning.unheard_tones import share_out


class _Batch:
    """One transmitter's new messages, by number and by what they speak for."""

    def __init__(self, bulletins: Iterable[Bulletin]) -> None:
        self.bulletins = {bulletin.number: bulletin for bulletin in bulletins}
        self._order = {number: place for place, number in enumerate(self.bulletins)}
        self._speakers: dict[Key, list[int]] = defaultdict(list)
        for bulletin in self.bulletins.values():
            for key in bulletin.keys:
                self._speakers[key].append(bulletin.number)
        self.covered = frozenset(self._speakers)

    def __iter__(self) -> Iterator[Bulletin]:
        return iter(self.bulletins.values())

    def heirs(self, old: Bulletin) -> list[Bulletin]:
        numbers = {number for key in old.keys for number in self._speakers.get(key, ())}
        return [self.bulletins[number] for number in sorted(numbers, key=self._order.__getitem__)]

    def pass_on_tones(self, old: Bulletin, run: PlanningRun) -> None:
        if not (owed := old.unheard_tones(run.now)):
            return
        for heir, share in share_out(owed, ((each, each.holding(run.now)) for each in self.heirs(old))):
            toned = inheriting(heir, share, run)
            # Tones that were waiting for a forecaster go on waiting, under the same countdown or hold.
            gains_tones = toned.crs.toned and not heir.crs.toned
            if old.standing is MessageState.PENDING and gains_tones and not _was_let_out(heir, run):
                if old.kind is Kind.EDITED and not heir.needs_approval:
                    continue  # a wish to tone again must not hold up newer word
                toned = replace(toned, needs_approval=True, release_at=old.release_at)
            self.bulletins[heir.number] = toned


def _was_let_out(bulletin: Bulletin, run: PlanningRun) -> bool:
    """Whether a person or a countdown has already sent it, as a replay finds."""
    approval = run.alert(bulletin.alert).decision_on(bulletin.transmitter).approval
    return bool(bulletin.approved_by) or (approval.is_release and not bulletin.needs_approval)


def overtake_pending(drafts: list[Bulletin], run: PlanningRun) -> list[Bulletin]:
    """Enter one transmitter's drafts. Older pending messages give up what these speak for."""
    waiting = run.standing(drafts[0].transmitter, MessageState.PENDING)
    entered = [run.enter(draft) for draft in drafts]
    if not waiting:
        return entered
    batch = _Batch(entered)
    for old in waiting:
        if not (heirs := batch.heirs(old)):
            continue
        batch.pass_on_tones(old, run)
        if left := old.left_by(batch.covered, run.now):
            ceded = old.ceded | (old.keys & batch.covered)
            run.update(replace(narrowed(old, left, run), ceded=ceded))
        else:
            run.update(replace(old, standing=MessageState.SUPERSEDED, replaced_by=heirs[0].number))
    return [run.update(bulletin) for bulletin in batch]


def release(bulletins: list[Bulletin], run: PlanningRun, also_replacing: tuple[Bulletin, ...] = ()) -> None:
    """Put one transmitter's entered messages on the air together."""
    # An interrupt waits for the one before it, so an emergency must not follow a cancellation.
    bulletins = sorted(bulletins, key=lambda bulletin: (bool(bulletin.upgrades), not bulletin.crs.toned))
    live = run.standing(bulletins[0].transmitter, MessageState.LIVE)
    if not live:
        for bulletin in bulletins:
            _send(bulletin, [], (), run)
        return
    batch = _Batch(_speaking_for_first_copy(bulletin, live) for bulletin in bulletins)
    remainders: list[Bulletin] = []
    farewells: list[Bulletin] = []
    victims: dict[int, list[Bulletin]] = defaultdict(list, {bulletins[-1].number: list(also_replacing)})
    for old in live:
        heirs = batch.heirs(old)
        if not heirs or not any(each.wants_mrd for each in (old, *heirs)):
            continue
        batch.pass_on_tones(old, run)
        # A copy takes the route of the message that calls for it.
        route = heirs[-1].needs_approval
        if left := old.left_by(batch.covered, run.now):
            copy = remainder(old, left, run)
            remainders.append(run.enter(replace(copy, needs_approval=route)))
        holding = old.holding(run.now)
        upgraded = tuple(
            c for new in heirs for c in new.claims if c.subject in new.upgrades and c.key in holding
        )
        if upgraded:
            copy = replace(farewell(old, upgraded, run), needs_approval=route, issued=heirs[0].issued)
            farewells.append(run.enter(copy))
        # After each file, every area must have a live message: the one that carries R comes last.
        victims[(farewells if upgraded else heirs)[-1].number].append(old)

    sent_before = _Batch(farewells)
    plain = [new for new in batch if not new.upgrades]
    upgrading = [_after_farewells(new, sent_before, run) for new in batch if new.upgrades]
    outgoing = {old.number for olds in victims.values() for old in olds}
    for bulletin in (*remainders, *plain, *farewells, *upgrading):
        _send(bulletin, victims[bulletin.number], outgoing, run)


def supplant(old: Bulletin, new: Bulletin, run: PlanningRun) -> None:
    _send(new, [old], {old.number}, run)


def take_off_air(old: Bulletin, standing: MessageState, run: PlanningRun) -> None:
    if old.kind is Kind.EXTERNAL:
        # A file that named another program's MRD could silence a warning of ours that has the same.
        run.update(replace(old, standing=standing))
        return
    remover = run.enter(removal(old, run))
    _send(remover, [old] if remover.wants_mrd else [], {old.number}, run)
    run.update(replace(old, standing=standing, replaced_by=remover.number))


def replace_again(old: Bulletin, run: PlanningRun) -> None:
    """Send what takes a replaced message off BMH once more, since BMH may have read it too late."""
    same = [each for each in run.live_anywhere() if each.crs.mrd == old.crs.mrd and each.has_file]
    twin = next((each for each in same if each.identity == old.identity), None)
    if twin and old.crs.mrd is None:
        # Without MRDs, whichever BMH read last has replaced the other.
        supplant(twin, run.enter(again(twin, Kind.RESENT, run)), run)
    elif old.crs.mrd is None or not same:
        remover = run.enter(removal(old, run))
        run.put_on_air(_naming(remover, [old], run)[0])


def follow_outsider(new: Bulletin, run: PlanningRun) -> None:
    """Record what BMH does with the MRD of another program's message, on whichever transmitter."""
    crs = new.crs
    if crs.mrd is None or crs.effective > run.now or crs.expired(run.now):
        return
    for old in run.live_anywhere():
        is_named = old.crs.mrd in crs.replaces and old.crs.language is crs.language
        if old.number < new.number and (is_named or old.identity == new.identity):
            _mark_replaced(old, new, run)


def _speaking_for_first_copy(resent: Bulletin, live: list[Bulletin]) -> Bulletin:
    """Give a resent segment back the claims that it lost while pending.

    Otherwise what is left of its first copy would play beside it, and say the same.
    """
    if not resent.ceded:
        return resent
    copies = (old for old in live if (old.issued, old.segment) == (resent.issued, resent.segment))
    ceded = (claim for old in copies for claim in old.claims if claim.key in resent.ceded)
    regained = {claim.key: claim for claim in ceded if claim.area in resent.areas}
    return replace(resent, claims=(*resent.claims, *regained.values()), sounds_for=resent.toned_keys)


def _after_farewells(bulletin: Bulletin, farewells: _Batch, run: PlanningRun) -> Bulletin:
    claims = tuple(claim for claim in bulletin.claims if not (claim.ended and claim.key in farewells.covered))
    mrds = tuple(each.crs.mrd for each in farewells.heirs(bulletin) if each.crs.mrd is not None)
    follows = mrds[:1] if run.config.write_follow else ()
    return replace(bulletin, claims=claims, crs=replace(bulletin.crs, follows=follows))


def _send(bulletin: Bulletin, victims: list[Bulletin], outgoing: Container[int], run: PlanningRun) -> None:
    """Release a message in place of its victims.

    `outgoing` numbers all the messages that are leaving the air.
    """
    bulletin, replaced = _naming(bulletin, victims, run)
    if twin := run.twin(bulletin):
        if twin.number not in outgoing and _must_go_on(twin, bulletin, run):
            bulletin = inheriting(joined(bulletin, twin), twin.owed, run)
        replaced.append(twin)
    run.put_on_air(bulletin)
    for old in replaced:
        _mark_replaced(old, bulletin, run)
    for old in victims:
        if run.is_standing(old, MessageState.LIVE):
            take_off_air(old, MessageState.REPLACED, run)


def _naming(bulletin: Bulletin, victims: list[Bulletin], run: PlanningRun) -> tuple[Bulletin, list[Bulletin]]:
    """The message with its MRD and R, and the victims that R can name."""
    crs = bulletin.crs
    if not bulletin.wants_mrd or (crs.mrd is not None and not victims):
        return bulletin, []
    mrds = {old.crs.mrd: old for old in victims if _can_name(bulletin, old, run)}
    replaces = tuple(mrd for mrd in mrds if mrd is not None)[:MAX_REPLACED]
    mrd = run.mrds.take(bulletin.etn) if crs.mrd is None else crs.mrd
    if mrd is None and replaces and bulletin.kind is Kind.REMOVAL:
        # BMH lets an R end its own message too, which only a remover can afford.
        mrd = replaces[0]
    elif mrd is None:
        replaces = ()
        run.alarm(Cause.NO_MRD, f"No MRD was free for {bulletin.title}, which went out without one.")
    crs = replace(crs, mrd=mrd, replaces=replaces or crs.replaces)
    return replace(bulletin, crs=crs), [mrds[mrd] for mrd in replaces]


def _can_name(new: Bulletin, old: Bulletin, run: PlanningRun) -> bool:
    """Return whether an R in `new` takes `old` off BMH. The R of a file that BMH does not air is lost."""
    is_lost = _airs_on_bmh(old, run) and not _airs_on_bmh(new, run)
    return old.crs.language is new.crs.language and not is_lost


def _airs_on_bmh(bulletin: Bulletin, run: PlanningRun) -> bool:
    config, crs = run.config, bulletin.crs
    labels = [each.label for each in carriers(bulletin, config)] or [bulletin.transmitter]
    has_type = any(not config.type_problem(crs.pil, label) for label in labels)
    return bulletin.has_file and crs.storage.airs and has_type


def _must_go_on(twin: Bulletin, new: Bulletin, run: PlanningRun) -> bool:
    """Whether BMH would drop a message that only happens to share a PIL and areas with the new one."""
    is_sibling = twin.issued == new.issued and twin.segment != new.segment
    is_unnumbered_by_need = twin.wants_mrd and bool(twin.holding(run.now) - new.keys)
    return bool(twin.claims) and (is_sibling or is_unnumbered_by_need)


def _mark_replaced(old: Bulletin, new: Bulletin, run: PlanningRun) -> None:
    run.update(replace(old, standing=MessageState.REPLACED, replaced_by=new.number))
    mrd = "without an MRD" if old.crs.mrd is None else f"with MRD {old.crs.mrd:03}"
    run.note(f"replaces {old.crs.pil} {mrd}", new.transmitter, new.segment)
