"""Puts messages on the air in place of earlier ones.

What a message replaces is settled when it is released, not when it is drafted, so it replaces what
really went out. BMH can only replace a message whole; areas that the newer one does not speak for
therefore get the older one again.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace

from formatter.crs.message import MAX_REPLACED
from formatter.planning.bulletins import Bulletin, Key, Kind, Standing
from formatter.planning.copies import again, farewell, joined, narrowed, remainder, removal
from formatter.planning.ledger import Ledger
from formatter.planning.owed import inheriting
from formatter.planning.trace import Cause
from formatter.planning.unheard import share_out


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

    def pass_on_tones(self, old: Bulletin, ledger: Ledger) -> None:
        if not (owed := old.unheard_tones(ledger.now)):
            return
        for heir, share in share_out(owed, ((each, each.holding(ledger.now)) for each in self.heirs(old))):
            toned = inheriting(heir, share, ledger)
            # Tones that were waiting for a forecaster go on waiting, under the same countdown or hold.
            if old.standing is Standing.PENDING and toned.crs.toned and not heir.crs.toned:
                toned = replace(toned, needs_approval=True, release_at=old.release_at)
            self.bulletins[heir.number] = toned


def overtake_pending(drafts: list[Bulletin], ledger: Ledger) -> list[Bulletin]:
    """Enter one transmitter's drafts. Older pending messages give up what these speak for."""
    waiting = ledger.standing(drafts[0].transmitter, Standing.PENDING)
    entered = [ledger.enter(draft) for draft in drafts]
    if not waiting:
        return entered
    batch = _Batch(entered)
    for old in waiting:
        if not (heirs := batch.heirs(old)):
            continue
        batch.pass_on_tones(old, ledger)
        if left := old.left_by(batch.covered, ledger.now):
            ceded = old.ceded | (old.keys & batch.covered)
            ledger.update(replace(narrowed(old, left, ledger), ceded=ceded))
        else:
            ledger.update(replace(old, standing=Standing.SUPERSEDED, replaced_by=heirs[0].number))
    return [ledger.update(bulletin) for bulletin in batch]


def release(bulletins: list[Bulletin], ledger: Ledger, also_replacing: tuple[Bulletin, ...] = ()) -> None:
    """Put one transmitter's entered messages on the air together."""
    # An interrupt waits for the one before it, so an emergency must not follow a cancellation.
    bulletins = sorted(bulletins, key=lambda bulletin: (bool(bulletin.upgrades), not bulletin.crs.toned))
    live = ledger.standing(bulletins[0].transmitter, Standing.LIVE)
    if not live:
        for bulletin in bulletins:
            _send(bulletin, [], (), ledger)
        return
    batch = _Batch(_speaking_for_first_copy(bulletin, live) for bulletin in bulletins)
    remainders: list[Bulletin] = []
    farewells: list[Bulletin] = []
    victims: dict[int, list[Bulletin]] = defaultdict(list, {bulletins[-1].number: list(also_replacing)})
    for old in live:
        heirs = batch.heirs(old)
        if not heirs or not any(each.wants_mrd for each in (old, *heirs)):
            continue
        batch.pass_on_tones(old, ledger)
        # A copy takes the route of the message that calls for it.
        route = heirs[-1].needs_approval
        if left := old.left_by(batch.covered, ledger.now):
            copy = remainder(old, left, ledger)
            remainders.append(ledger.enter(replace(copy, needs_approval=route)))
        holding = old.holding(ledger.now)
        upgraded = tuple(
            c for new in heirs for c in new.claims if c.subject in new.upgrades and c.key in holding
        )
        if upgraded:
            copy = replace(farewell(old, upgraded, ledger), needs_approval=route, issued=heirs[0].issued)
            farewells.append(ledger.enter(copy))
        # After each file, every area must have a live message: the one that carries R comes last.
        victims[(farewells if upgraded else heirs)[-1].number].append(old)

    sent_before = _Batch(farewells)
    plain = [new for new in batch if not new.upgrades]
    upgrading = [_after_farewells(new, sent_before, ledger) for new in batch if new.upgrades]
    outgoing = {old.number for olds in victims.values() for old in olds}
    for bulletin in (*remainders, *plain, *farewells, *upgrading):
        _send(bulletin, victims[bulletin.number], outgoing, ledger)


def supplant(old: Bulletin, new: Bulletin, ledger: Ledger) -> None:
    _send(new, [old], {old.number}, ledger)


def take_off_air(old: Bulletin, standing: Standing, ledger: Ledger) -> None:
    remover = ledger.enter(removal(old, ledger))
    _send(remover, [old] if remover.wants_mrd else [], {old.number}, ledger)
    ledger.update(replace(old, standing=standing, replaced_by=remover.number))


def replace_again(old: Bulletin, ledger: Ledger) -> None:
    """Send what takes a replaced message off BMH once more, since BMH may have read it too late."""
    same = [each for each in ledger.live_anywhere() if each.crs.mrd == old.crs.mrd and each.has_file]
    twin = next((each for each in same if each.identity == old.identity), None)
    if twin and old.crs.mrd is None:
        # Without MRDs, whichever BMH read last has replaced the other.
        supplant(twin, ledger.enter(again(twin, Kind.RESENT, ledger)), ledger)
    elif old.crs.mrd is None or not same:
        remover = ledger.enter(removal(old, ledger))
        ledger.put_on_air(_naming(remover, [old], ledger)[0])


def follow_outsider(new: Bulletin, ledger: Ledger) -> None:
    """Record what BMH does with the MRD of another program's message, on whichever transmitter."""
    crs = new.crs
    if crs.mrd is None or crs.effective > ledger.now or crs.expired(ledger.now):
        return
    for old in ledger.live_anywhere():
        is_named = old.crs.mrd in crs.replaces and old.crs.language is crs.language
        if old.number < new.number and (is_named or old.identity == new.identity):
            _mark_replaced(old, new, ledger)


def _speaking_for_first_copy(resent: Bulletin, live: list[Bulletin]) -> Bulletin:
    """A resent segment takes back what it ceded while pending, where its first copy still speaks for that.

    Otherwise what is left of the first copy would play beside it, and say the same.
    """
    if not resent.ceded:
        return resent
    copies = (old for old in live if (old.issued, old.segment) == (resent.issued, resent.segment))
    ceded = (claim for old in copies for claim in old.claims if claim.key in resent.ceded)
    regained = {claim.key: claim for claim in ceded if claim.area in resent.areas}
    return replace(resent, claims=(*resent.claims, *regained.values()), sounds_for=resent.toned_keys)


def _after_farewells(bulletin: Bulletin, farewells: _Batch, ledger: Ledger) -> Bulletin:
    claims = tuple(claim for claim in bulletin.claims if not (claim.ended and claim.key in farewells.covered))
    mrds = tuple(each.crs.mrd for each in farewells.heirs(bulletin) if each.crs.mrd is not None)
    follows = mrds[:1] if ledger.config.write_follow else ()
    return replace(bulletin, claims=claims, crs=replace(bulletin.crs, follows=follows))


def _send(bulletin: Bulletin, victims: list[Bulletin], outgoing: Container[int], ledger: Ledger) -> None:
    """`outgoing`: the numbers of all the messages that are on their way off the air."""
    bulletin, replaced = _naming(bulletin, victims, ledger)
    if twin := ledger.twin(bulletin):
        if twin.number not in outgoing and _must_go_on(twin, bulletin, ledger):
            bulletin = inheriting(joined(bulletin, twin), twin.owed, ledger)
        replaced.append(twin)
    ledger.put_on_air(bulletin)
    for old in replaced:
        _mark_replaced(old, bulletin, ledger)
    for old in victims:
        if ledger.is_standing(old, Standing.LIVE):
            take_off_air(old, Standing.REPLACED, ledger)


def _naming(bulletin: Bulletin, victims: list[Bulletin], ledger: Ledger) -> tuple[Bulletin, list[Bulletin]]:
    """The message with its MRD and R, and the victims that R can name."""
    crs = bulletin.crs
    if not bulletin.wants_mrd or (crs.mrd is not None and not victims):
        return bulletin, []
    mrds = {old.crs.mrd: old for old in victims if _can_name(bulletin, old, ledger)}
    replaces = tuple(mrd for mrd in mrds if mrd is not None)[:MAX_REPLACED]
    mrd = ledger.mrds.take(bulletin.etn) if crs.mrd is None else crs.mrd
    if mrd is None and replaces and bulletin.kind is Kind.REMOVAL:
        # BMH lets an R end its own message too, which only a remover can afford.
        mrd = replaces[0]
    elif mrd is None:
        replaces = ()
        ledger.alarm(Cause.NO_MRD, f"No MRD was free for {bulletin.title}, which went out without one.")
    crs = replace(crs, mrd=mrd, replaces=replaces or crs.replaces)
    return replace(bulletin, crs=crs), [mrds[mrd] for mrd in replaces]


def _can_name(new: Bulletin, old: Bulletin, ledger: Ledger) -> bool:
    """Return whether an R in `new` takes `old` off BMH. The R of a file that BMH does not air is lost."""
    is_lost = _airs_on_bmh(old, ledger) and not _airs_on_bmh(new, ledger)
    return old.crs.language is new.crs.language and not is_lost


def _airs_on_bmh(bulletin: Bulletin, ledger: Ledger) -> bool:
    config, crs = ledger.config, bulletin.crs
    labels = (
        [each.label for each in config.transmitters] if bulletin.is_shared_file else [bulletin.transmitter]
    )
    has_type = any(not config.type_problem(crs.pil, label) for label in labels)
    return bulletin.has_file and crs.storage.airs and has_type


def _must_go_on(twin: Bulletin, new: Bulletin, ledger: Ledger) -> bool:
    """Whether BMH would drop a message that only happens to share a PIL and areas with the new one."""
    is_sibling = twin.issued == new.issued and twin.segment != new.segment
    is_unnumbered_by_need = twin.wants_mrd and bool(twin.holding(ledger.now) - new.keys)
    return bool(twin.claims) and (is_sibling or is_unnumbered_by_need)


def _mark_replaced(old: Bulletin, new: Bulletin, ledger: Ledger) -> None:
    ledger.update(replace(old, standing=Standing.REPLACED, replaced_by=new.number))
    mrd = "without an MRD" if old.crs.mrd is None else f"with MRD {old.crs.mrd:03}"
    ledger.note(f"replaces {old.crs.pil} {mrd}", new.transmitter, new.segment)
