"""The overview's verdict: whether everyone has been told, in a few words."""

from dataclasses import dataclass

from broadcast.models import Office
from broadcast.status.board import Board, BoardRow
from broadcast.status.heard_states import Heard, Progress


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
    waiting = [row for row in board.rows if row.states & {Heard.WAITING, Heard.UNCOLLECTED}]
    for rows, words in (
        (waiting, "waiting for the air" if office.plays else "waiting for BMH"),
        (board.at(Progress.PENDING), "waiting for approval"),
        (board.at(Progress.UNDER_WAY), "going out now"),
        (board.at(Progress.DOUBTFUL), "not reaching everyone"),
    ):
        if rows:
            return _of_rows(rows, words, "warn", doubt)
    if not board.statuses:
        return Verdict("No transmitter is in service", "bad")
    return _all_is_well(board, doubt, office)


def _all_is_well(board: Board, doubt: str, office: Office) -> Verdict:
    colour = "warn" if doubt else "good"
    states = {state for row in board.rows for state in row.states}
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
