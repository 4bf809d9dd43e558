"""What to send of the messages that await delivery, some of which may have been overtaken meanwhile."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace
from datetime import datetime

from formatter.crs import CrsMessage
from formatter.crs.bmh import remover
from formatter.crs.message import MAX_REPLACED
from formatter.planning import Bulletin, Kind, MessageState, UnheardTones
from formatter.planning.bulletins import Key
from formatter.planning.unheard_tones import passes_on, share_out, with_tones
from formatter.times import whole_minute


@dataclass
class OutgoingFile:
    bulletin: Bulletin
    crs: CrsMessage  # as it is to be sent
    toned_keys: frozenset[Key]
    passed_over: bool = False
    note: str = ""  # why it is not sent as it was released
    successors: set[int] = field(default_factory=set)  # the messages that took over its tones or its R


def outgoing_files(backlog: Sequence[Bulletin], now: datetime) -> list[OutgoingFile]:
    """Decide what to send for each message, in order.

    One that is overtaken passes on its tones and what it was to replace.
    """
    files = [OutgoingFile(bulletin, bulletin.for_bmh, bulletin.toned_keys) for bulletin in backlog]
    later = {outgoing.bulletin.number: outgoing for outgoing in files}
    for outgoing in files:
        bulletin = outgoing.bulletin
        del later[bulletin.number]
        if bulletin.standing is MessageState.LIVE and not bulletin.crs.expired(now):
            continue
        if outgoing.crs.toned and passes_on(bulletin.standing):
            _pass_on_tones(outgoing, list(later.values()), now)
        ending = "expired" if bulletin.standing is MessageState.LIVE else f"was {bulletin.standing}"
        successor = later.get(bulletin.replaced_by or 0)
        removes = outgoing.crs.replaces or (
            bulletin.kind is Kind.REMOVAL and bulletin.standing is MessageState.LIVE
        )
        if not removes or (successor and _pass_on_replacing(outgoing, successor)):
            outgoing.passed_over, outgoing.note = True, f"not sent: it {ending} first"
        else:
            outgoing.crs = remover(outgoing.crs, whole_minute(now), bulletin.remover_pil)
            outgoing.note = f"sent only to remove what it replaces: it {ending} first"
    return files


def settled(handled: Sequence[OutgoingFile]) -> Set[int]:
    """Of those sent or passed over so far, the numbers of those that need not be looked at again.

    One whose successor is still unsent stays in the backlog, since a retry must pass on the same again.
    """
    numbers: set[int] = set()
    for outgoing in reversed(handled):
        if outgoing.successors <= numbers:
            numbers.add(outgoing.bulletin.number)
    return numbers


def _pass_on_replacing(overtaken: OutgoingFile, successor: OutgoingFile) -> bool:
    replaces = tuple(dict.fromkeys(successor.crs.replaces + overtaken.crs.replaces))
    if successor.crs.mrd is None or len(replaces) > MAX_REPLACED:
        return False
    successor.crs = replace(successor.crs, replaces=replaces)
    successor.note = successor.note or "it also replaces what an overtaken message was to replace"
    overtaken.successors.add(successor.bulletin.number)
    return True


def _pass_on_tones(overtaken: OutgoingFile, later: Sequence[OutgoingFile], now: datetime) -> None:
    crs, label = overtaken.crs, overtaken.bulletin.transmitter
    unheard = UnheardTones(crs.nnn, crs.tone, crs.interrupt, overtaken.toned_keys)
    successors = (each for each in later if each.bulletin.transmitter == label)
    for successor, share in share_out(unheard, ((each, each.bulletin.holding(now)) for each in successors)):
        # A header may name other areas than the claims do: counties for fire zones, or the whole transmitter.
        named = {area for _, area in share.keys}
        areas = tuple(area for area in crs.areas if area in named) if named <= set(crs.areas) else crs.areas
        successor.crs = with_tones(successor.crs, share, areas)
        successor.toned_keys |= share.keys
        successor.note = "it carries the tones of an overtaken message"
        overtaken.successors.add(successor.bulletin.number)
