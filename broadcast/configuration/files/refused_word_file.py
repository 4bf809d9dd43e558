"""Reads BMH's list of unacceptable words: a word or phrase on each line, with comments after `#`."""

from broadcast.configuration.changes import Change, ItemKind, key_of
from broadcast.configuration.files.delimited import content_lines, odd_letters, require_some
from broadcast.configuration.files.import_result import ImportResult, Row
from broadcast.configuration.files.word_file import MAX_ENTRIES
from broadcast.configuration.labels import LANGUAGE_NAMES
from broadcast.configuration.snapshot import Snapshot, completed
from broadcast.configuration.validation import item_problems
from formatter.crs import Language
from formatter.text_files import UnreadableError


def read_refused_word_file(text: str, snapshot: Snapshot, language: Language) -> ImportResult:
    """Return the changes that add the file's words. Those already listed keep their replacements."""
    lines = list(content_lines(text))
    if len(lines) > MAX_ENTRIES:
        raise UnreadableError(f"too long: over the limit of {MAX_ENTRIES:,} entries")
    known = {
        each["text"].casefold()
        for each in snapshot.all(ItemKind.REFUSED_WORD)
        if each["language"] == language
    }
    rows, changes = [], []
    for number, line in lines:
        # A spreadsheet adds quotation marks and empty cells.
        word = " ".join(line.partition("#")[0].strip(' \t,;"').split())
        item = completed(ItemKind.REFUSED_WORD, {"text": word, "language": language.value})
        key = key_of(ItemKind.REFUSED_WORD, item)
        if problems := item_problems(key, {key: item}):
            rows.append(Row(number, line, error=problems[0].text))
            continue
        rows.append(Row(number, line, f"BMH refuses “{word}”.", odd_letters(word)))
        if word.casefold() not in known:
            known.add(word.casefold())
            changes.append(Change(ItemKind.REFUSED_WORD, None, item))
    require_some(rows, "a word")
    return ImportResult(
        changes, rows, [f"The words go into the {LANGUAGE_NAMES[language]} list. Those already there stay."]
    )
