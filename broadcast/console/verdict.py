"""Verdicts in a few words, and the overview's on whether everyone has been told."""

from dataclasses import dataclass

from broadcast.status.board import Board, Progress, Row


@dataclass(frozen=True)
class Verdict:
    words: str
    tone: str = ""  # a CSS class
    why: str = ""


def verdict_of(board: Board, doubt: str, *, plays: bool) -> Verdict:
    """Sum up the board. `doubt` says why it may be incomplete, and then it is never green."""
    if loud := board.loud:
        warnings = [row for row in loud if row.event.is_warning]
        rows = sorted(warnings or loud, key=lambda row: row.progress)
        return Verdict(
            f"{_counted(rows)} not {'being heard' if plays else 'with BMH'}", "bad", _cause(rows[0])
        )
    if rows := board.under_way:
        is_pending = all(row.progress is Progress.PENDING for row in rows)
        goal = "approval" if is_pending else "the air" if plays else "BMH"
        return Verdict(f"{_counted(rows)} waiting for {goal}", "warn", doubt)
    tone = "warn" if doubt else "good"
    if not board.rows:
        return Verdict("Nothing is known to be in force" if doubt else "All quiet", tone, doubt)
    if plays:
        return Verdict("Everything in force has aired", tone, doubt)
    is_collected = all(cell.words == "Collected" for row in board.rows for cell in row.cells.values())
    words = "BMH has collected every file" if is_collected else "Every file is written"
    return Verdict(words, tone, doubt or "What BMH airs is not known here.")


def _counted(rows: list[Row]) -> str:
    noun = "warning" if all(row.event.is_warning for row in rows) else "event"
    return f"1 {noun} is" if len(rows) == 1 else f"{len(rows)} {noun}s are"


def _cause(row: Row) -> str:
    causes = [f"on {', '.join(labels)} {why}" for why, labels in row.causes(row.progress).items()]
    return f"{row.event.name}: {causes[0] if causes else 'some of its areas have no transmitter'}."
