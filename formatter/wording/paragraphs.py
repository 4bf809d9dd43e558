"""Joins a text's items into sentences and paragraphs."""

import re

from formatter.wording.bullets import spoken_item, warned_places
from formatter.wording.grammar import capitalized, mid_sentence, sentence
from formatter.wording.headlines import headline_sentence
from formatter.wording.layout import TextItem, TextKind, items
from formatter.wording.speech.rule import word_set

# No sentence ends with one of these, so what follows belongs to it.
_DANGLING = word_set("A AN THE FOR OF AND OR TO AT FROM BE IS INCLUDE INCLUDES NEAR WERE UN UNA PARA DE")
_INTRODUCES = re.compile(
    r"\b(?:includes?|including|following(?: \w+){0,4}|are|near|affect|in)$", re.IGNORECASE
)
_HAZARD_FOR = re.compile(
    r"[\w ]{0,50}\b(?:Warning|Watch|Advisory)(?: \w+){0,2} for\b"
    r"|(?:Aviso|Advertencia|Vigilancia) [\w ]{1,50} para\b",
    re.IGNORECASE,
)
_VALID_TIME = re.compile(r"(?:until|from|hasta|desde)\b", re.IGNORECASE)
_OBSERVATION = re.compile(r"At +\d", re.IGNORECASE)
# A drill's warning says so in the middle of its opening sentence.
_TEST_WITHIN_OPENING = re.compile(r"(?<=^\* )THIS IS A TEST MESSAGE\.\s+(?=[\w ]{1,40} FOR\b)", re.I | re.M)
_LIST_ENTRY_WIDTH = 56  # a line that ends short of this was not ended by word wrap
_LONGEST_LABEL = 40


def narrate(text: str) -> str:
    """Turn a text's items into sentences, with one paragraph to a line."""
    pieces: list[str] = []
    previous, before = "", TextItem(TextKind.PROSE, opens_paragraph=True)
    for item in items(_TEST_WITHIN_OPENING.sub("", text) if "TEST" in text else text):
        words = spoken_item(item.kind, _unwrapped(item))
        if not words or words == previous:
            continue
        ended = _ended(item, words)
        if item.kind is TextKind.BULLET and _VALID_TIME.match(words) and _HAZARD_FOR.match(previous):
            pieces[-1], ended = pieces[-1].rstrip(".,") + ",", mid_sentence(ended)
        elif item.kind is before.kind and _continues_list(item, previous):
            pieces[-1] = f"{previous},"
        elif pieces and _ends_sentence(item, before, words):
            pieces[-1] = sentence(pieces[-1])
        opens_sentence = not pieces or pieces[-1][-1:] in ".!?"
        if pieces:
            pieces.append("\n" if item.opens_paragraph and opens_sentence else " ")
        pieces.append(capitalized(ended) if opens_sentence else ended)
        previous, before = words, item
    return sentence("".join(pieces))


def _ends_sentence(item: TextItem, before: TextItem, words: str) -> bool:
    """Whether an item starts anew, though the one before it trailed off."""
    if item.kind is before.kind is TextKind.BULLET:
        return bool(_OBSERVATION.match(words))
    return before.is_indented and before.lines[-1].endswith("...") and not item.is_indented


def _continues_list(item: TextItem, previous: str) -> bool:
    """Whether this bullet and the one before are names in a list, rather than sentences."""
    is_bullet = item.kind in (TextKind.BULLET, TextKind.POINT) and not item.opens_paragraph
    is_name = previous[-1:].isalnum() and "," not in previous and len(previous) <= _LIST_ENTRY_WIDTH
    return is_bullet and is_name and not _OBSERVATION.match(item.lines[0])


def _unwrapped(item: TextItem) -> str:
    lines = item.lines
    if item.kind is TextKind.BULLET and _HAZARD_FOR.match(lines[0]):
        lines = warned_places(lines)
    pieces = []
    in_list = False
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        if line.endswith("-") and line[-2:-1].isalnum():
            pieces.append(line)
        else:
            pieces.append(f"{line}, " if following and _ends_entry(line, following, in_list) else f"{line} ")
        in_list = in_list or line.lower().endswith(("...", ":", "portions of"))
    return "".join(pieces).rstrip()


def _ends_entry(line: str, following: str, in_list: bool) -> bool:
    """Whether a line is one entry of a list that has no commas."""
    last = line.rpartition(" ")[2].upper()
    if not (last.isalnum() and following[0].isupper()) or last in _DANGLING:
        return False
    if last in {"COUNTY", "COUNTIES", "PARISH", "PARISHES"} and "AFFECTING" in line.upper():
        return True
    width = len(line) + len(following.partition(" ")[0])
    return width < _LIST_ENTRY_WIDTH and in_list and "," not in line and "..." not in line


def _ended(item: TextItem, words: str) -> str:
    if item.kind is TextKind.HEADLINE:
        return sentence(headline_sentence(words.rstrip(".*")))
    bare = words.rstrip(".:;, ")
    leads_on = words.endswith(("...", ":", ";", ","))
    if not words.endswith(".") or leads_on:
        last = bare.rpartition(" ")[2]
        # "Highway A" ends a sentence; "has issued a" does not.
        if last.upper() in _DANGLING and (last != "A" or bare.upper().endswith("ISSUED A")):
            return bare
    is_label = len(item.lines) == 1 and len(bare) <= _LONGEST_LABEL and item.kind is not TextKind.POINT
    if leads_on and (is_label or words[-1] != "." or _INTRODUCES.search(bare[-60:])):
        return f"{bare},"
    return sentence(words)
