"""The overview's verdict: whether everyone has been told, in a few words."""

from dataclasses import dataclass

from broadcast.models import Office
from broadcast.status.board import Board, BoardRow
from broadcast.status.heard import Heard, Progress


@dataclass(frozen=True)
class Verdict:
    words: str
    colour: str  # a CSS class
    why: str = ""


def verdict_of(board: Board, doubt: str, office: Office) -> Verdict:
    """Sum up the board. `doubt` says why it may be incomplete, and then it is never green."""
    if failing := board.failing:
        warnings = [row for row in failing if row.event.is_warning]
        words = "not being heard" if office.plays else "not with BMH"
        return _of_rows(sorted(warnings or failing, key=lambda row: row.progress), words, "bad")
    if silent := [each for each in board.statuses if each.fault]:
        is_all = len(silent) == len(board.statuses)
        words = "Nothing is on the air" if is_all else f"{_counted(len(silent), 'transmitter')} off the air"
        labels = ", ".join(each.transmitter.label for each in silent if each.fault == silent[0].fault)
        return Verdict(words, "bad", f"On {labels} {silent[0].fault}.")
    states = {cell.state for row in board.rows for cell in row.cells.values()}
    under_way = "waiting for the air" if Heard.WAITING in states else "going out now"
    for progress, words in (
        (Progress.UNDER_WAY, under_way if office.plays else "waiting for BMH"),
        (Progress.PENDING, "waiting for approval"),
        (Progress.DOUBTFUL, "not reaching everyone"),
    ):
        if rows := [row for row in board.rows if row.progress is progress]:
            return _of_rows(rows, words, "warn", doubt)
    if not board.statuses:
        return Verdict("No transmitter is in service", "bad")
    return _all_is_well(board, states, doubt, office)


def _all_is_well(board: Board, states: set[Heard], doubt: str, office: Office) -> Verdict:
    colour = "warn" if doubt else "good"
    if not board.rows:
        return Verdict("Nothing is known to be in force" if doubt else "All quiet", colour, doubt)
    if office.plays:
        words, limit = "Everything in force has aired", ""
    else:
        words = "BMH has collected every file" if states == {Heard.COLLECTED} else "Every file is written"
        limit = "What BMH airs is not known here."
    if Heard.SCHEDULED in states:
        words = "Everything that is due has gone out"
    practice = "" if office.operational else "This is practice, so listeners' receivers stay quiet."
    return Verdict(words, colour, doubt or practice or limit)


def _of_rows(rows: list[BoardRow], words: str, colour: str, doubt: str = "") -> Verdict:
    noun = "warning" if all(row.event.is_warning for row in rows) else "event"
    why = doubt or f"{rows[0].event.name}: {rows[0].causes()[0]}."
    return Verdict(f"{_counted(len(rows), noun)} {words}", colour, why)


def _counted(count: int, noun: str) -> str:
    return f"1 {noun} is" if count == 1 else f"{count} {noun}s are"
