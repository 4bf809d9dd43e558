"""Reads lists of words: word files, and BMH's list of unacceptable words.

A word file has on each line a word and what to say for it, with any of the usual marks between them.
"""

import re
from collections import Counter
from dataclasses import dataclass

from broadcast.configuration.changes import NAMING, Change, Item, ItemKind, folded
from broadcast.configuration.files.delimited import content_lines, odd_letters, split_cells
from broadcast.configuration.files.import_result import FileRow, ImportResult, RowError, require_some
from broadcast.configuration.labels import LANGUAGE_NAMES
from broadcast.configuration.snapshot import Snapshot, completed
from broadcast.configuration.validation import item_problems
from formatter.crs import Language
from formatter.text_files import UnreadableError

MAX_ENTRIES = 5000
# Those that are least likely to be part of an entry come first, and win a tie.
SEPARATORS = {
    "\t": "a tab",
    "||": "two bars (||)",
    "=>": "an arrow (=>)",
    "->": "an arrow (->)",
    "|": "a bar (|)",
    "=": "an equals sign",
    ";": "a semicolon",
    ",": "a comma",
    ":": "a colon",
}

_SAID = {ItemKind.WORD: "replacement", ItemKind.REFUSED_WORD: "replacement", ItemKind.PRONUNCIATION: "spoken"}
# A refused word is a regular expression, which can hold a single bar, a colon, or a comma as in {1,2}.
_SECOND_COLUMN = re.compile(r"[\t;=]|,(?!\d*\})|\|\||->")
_WORD_HEADING = re.compile(
    r"(words?|text|phrase|find|search|from|old|original|written|look for)([ _]\w+)?", re.I
)
_SAID_HEADING = re.compile(r"(replace\w*|substitut\w+|pronunciation|to|new|say|spoken)([ _]\w+)?", re.I)
_MOST_TITLE_LINES = 5
_LOOKS_LIKE_PATTERN = re.compile(r"\\[bdsw.]|\[.+\]|\.[*+]|^\^|\(.+\|.+\)")


@dataclass(frozen=True)
class _Headings:
    """A word file's column headings, which say which columns matter."""

    lines: int  # with any titles above them
    separator: str
    word: int
    said: int
    width: int

    def pair(self, line: str) -> tuple[str, str]:
        cells = split_cells(line, self.separator)
        if self.separator == "\t" and (self.word, self.said, self.width) == (0, 1, 2):
            return _pair(line, self.separator)
        if len(cells) <= max(self.word, self.said) or any(cells[self.width :]):
            raise RowError(f"it has {len(cells)} columns, and the headings have {self.width}")
        if not cells[self.word]:
            raise RowError("there is no word to replace")
        return cells[self.word], cells[self.said]


def read_word_file(
    text: str,
    snapshot: Snapshot,
    kind: ItemKind = ItemKind.WORD,
    language: Language = Language.ENGLISH,
    separator: str = "",
) -> ImportResult:
    """Adds to the word list or the pronunciations, and deletes nothing."""
    lines, present = _entry_lines(text), _listed(snapshot, kind, language)
    headings = _headings(lines, [separator] if separator else list(SEPARATORS))
    separator = headings.separator if headings else separator or _likeliest([line for _, line in lines])
    rows: list[FileRow] = []
    taken: dict[str, tuple[int, Change]] = {}
    for number, line in lines[headings.lines if headings else 0 :]:
        try:
            word, said = headings.pair(line) if headings else _pair(line, separator)
            change = _change(kind, word, said, language, present.get(folded(word)))
            first, earlier = taken.setdefault(folded(word), (number, change))
            if (earlier.after or {})[_SAID[kind]] != said:
                raise RowError(f"line {first} already says something else for “{word}”")
        except RowError as error:
            rows.append(FileRow(number, line, error=str(error)))
        else:
            meaning = f"Say “{said}” for “{word}”." if said else f"Leave out “{word}”."
            rows.append(FileRow(number, line, meaning, _doubts(word, said)))
    require_some(rows, "a word and its replacement")
    if headings:
        *titles, (number, line) = lines[: headings.lines]
        rows[:0] = [
            *(FileRow(*each, "A title.") for each in titles),
            FileRow(number, line, "Column headings."),
        ]
    notes = (
        f"The two columns are taken to be parted by {SEPARATORS[separator]}.",
        f"The entries go into the {LANGUAGE_NAMES[language]} {kind} list. Those already there stay.",
    )
    return ImportResult([change for _, change in taken.values()], rows, notes)


def read_refused_word_file(text: str, snapshot: Snapshot, language: Language) -> ImportResult:
    """Read a word or phrase from each line, with comments after `#`. Listed ones keep their replacements."""
    kind, rows, changes = ItemKind.REFUSED_WORD, [], dict[str, Change]()
    present = _listed(snapshot, kind, language)
    # A spreadsheet adds quotation marks and empty cells.
    entries = {number: line.partition("#")[0].strip(' \t,;"') for number, line in _entry_lines(text)}
    if 2 * sum(bool(_SECOND_COLUMN.search(entry)) for entry in entries.values()) > len(entries):
        raise UnreadableError("it has two columns, as a word file does, and BMH's list has one word a line")
    for number, entry in entries.items():
        word = " ".join(entry.split())
        try:
            changes.setdefault(folded(word), _change(kind, word, "", language, None))
        except RowError as error:
            rows.append(FileRow(number, word, error=str(error)))
        else:
            rows.append(FileRow(number, word, f"BMH refuses “{word}”.", odd_letters(word)))
    require_some(rows, "a word")
    note = f"The words go into the {LANGUAGE_NAMES[language]} list. Those already there stay."
    return ImportResult([change for word, change in changes.items() if word not in present], rows, [note])


def _entry_lines(text: str) -> list[tuple[int, str]]:
    lines = list(content_lines(text))
    if len(lines) > MAX_ENTRIES:
        raise UnreadableError(f"too long: over the limit of {MAX_ENTRIES:,} entries")
    return lines


def _listed(snapshot: Snapshot, kind: ItemKind, language: Language) -> dict[str, Item]:
    return {folded(it[NAMING[kind][-1]]): it for it in snapshot.all(kind) if it["language"] == language}


def _headings(lines: list[tuple[int, str]], separators: list[str]) -> _Headings | None:
    for count, (_, line) in enumerate(lines[:_MOST_TITLE_LINES], 1):
        for separator in separators:
            cells = _cells(line, separator) if separator == "\t" else split_cells(line, separator)
            word, said = (
                next((at for at, cell in enumerate(cells) if heading.fullmatch(cell)), None)
                for heading in (_WORD_HEADING, _SAID_HEADING)
            )
            if word is not None and said is not None:
                width = max(at for at, cell in enumerate(cells, 1) if cell)
                return _Headings(count, separator, word, said, width)
    return None


def _likeliest(lines: list[str]) -> str:
    scores = Counter(
        {mark: sum(0 < len(_cells(line, mark)) <= 2 for line in lines if mark in line) for mark in SEPARATORS}
    )
    [(likeliest, score)] = scores.most_common(1)
    return likeliest if score else next((m for m in SEPARATORS if any(m in line for line in lines)), ",")


def _cells(line: str, separator: str) -> list[str]:
    """Split a line, dropping the empty columns that a spreadsheet adds and the tabs that line a table up."""
    cells = split_cells(line, separator)
    filled = [cell for cell in cells if cell]
    return filled if cells[0] or len(filled) > 1 else []


def _pair(line: str, separator: str) -> tuple[str, str]:
    cells = _cells(line, separator)
    if separator not in line:
        raise RowError(f"it lacks {SEPARATORS[separator]} between a word and its replacement")
    if not cells:
        raise RowError("there is no word before the replacement")
    if len(cells) > 2:
        raise RowError(f"it has {len(cells)} columns, not two; quote text that holds {SEPARATORS[separator]}")
    return cells[0], "".join(cells[1:])


def _change(kind: ItemKind, word: str, said: str, language: Language, present: Item | None) -> Change:
    item = completed(kind, present or {NAMING[kind][-1]: word, "language": language.value}) | {
        _SAID[kind]: said
    }
    change = Change(kind, present, item)
    if problems := item_problems(change.key, {change.key: item}):
        raise RowError(str(problems[0]).removesuffix("."))
    return change


def _doubts(word: str, said: str) -> list[str]:
    is_like_pattern = _LOOKS_LIKE_PATTERN.search(word)
    doubts = {
        "It has no replacement, so the word will not be spoken at all.": not said,
        "It looks like a regular expression, but is taken letter for letter.": is_like_pattern,
        "A quotation mark is not closed, so the rest may be on the next line.": said.count('"') % 2,
        "It holds a bar (|), which may be meant to part columns.": "|" in said,
        "It holds markup for another voice, which is taken as text.": re.search(r"<\w[^<>]*>", said),
    }
    return [doubt for doubt, holds in doubts.items() if holds] + odd_letters(word + said)
