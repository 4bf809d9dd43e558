"""Parses the CRS site database (`.ASC`), from which a BMH is set up. docs/bmh.md describes the format.

The file also holds passwords. They are passed over, and no error quotes the lines that hold them.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from formatter.text_files import UnreadableError

_MOST_TOKENS = 100_000
_BLOCK = re.compile(r":BLOCK[ \t]+(\d{1,2}[A-Z]?):", re.ASCII)
# A comment's line, a block's heading, quoted text (which may span lines), or a word.
_TOKEN = re.compile(r'^[ \t]*+(#.*|:BLOCK.*)|>|"[^"]*+"?|[^\s"]++', re.MULTILINE)
_TRANSMITTER_HEADING = re.compile(r"#\s*-+\s*Transmitter\s+Number", re.IGNORECASE)
_AFTER_TRANSMITTERS = re.compile(r"#\s+AFOS/AWIPS\s+Configuration", re.IGNORECASE)
_TRANSMITTER_FIELDS = 44
_CATEGORIES = ("general", "high", "exclusive")
_UNUSED_SUITE_FIELDS = 4
_NEEDED_BLOCKS = {"5": "transmitters", "8": "areas", "10": "message types", "15": "suites", "16": "programs"}


class _Token(NamedTuple):
    line: int
    text: str  # empty for NULL
    is_mark: bool = False  # a comment, or the > that opens a record


@dataclass(frozen=True)
class SiteTransmitter:
    line: int
    mnemonic: str
    call_sign: str  # cut to five characters
    frequency: str
    location: str
    enabled: bool
    zone_number: str
    keeps_standard_time: bool
    identifications: tuple[str, str]  # English and Spanish


@dataclass(frozen=True)
class SiteArea:
    line: int
    code: str
    mnemonics: list[str]


@dataclass
class SiteType:
    line: int
    pil: str
    title: str
    same_transmitters: list[str] = field(default_factory=list)


@dataclass
class ProgramSuite:
    line: int
    category: str
    name: str
    triggers: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class SiteDatabase:
    transmitters: list[SiteTransmitter]
    areas: list[SiteArea]
    types: list[SiteType]
    replacements: list[tuple[str, str]]  # the PILs of a type, and of one that it replaces
    suites: dict[str, list[str]]  # by name, the PILs in playing order
    programs: dict[str, list[ProgramSuite]]  # by transmitter


def parse_site_database(text: str) -> SiteDatabase:
    """Raise `UnreadableError` for a file that is cut short or of another kind."""
    blocks = _blocks(text)
    if not blocks:
        raise UnreadableError("it is not a CRS site database, which has lines such as :BLOCK 5:")
    for number, name in (_NEEDED_BLOCKS | {"17": "each transmitter's program"}).items():
        if number not in blocks:
            raise UnreadableError(f"it has no :BLOCK {number}: ({name}), so it may be cut short")
    groups = {name.text: _group_members(rest) for name, *rest in _records(blocks["14"])}
    programs = {name.text: _program(rest, groups) for name, *rest in _records(blocks["16"])}
    schedule = [token.text for token in _values(blocks["17"])]
    return SiteDatabase(
        transmitters=list(_transmitters(blocks["5"], _values(blocks["2"]))),
        areas=[SiteArea(code.line, code.text, _texts(rest[1:])) for code, *rest in _records(blocks["8"])],
        types=[_type(record) for record in _records(blocks["10"])],
        replacements=[(new.text, old) for new, *rest in _records(blocks["11"]) for old in _texts(rest)],
        suites={name.text: _pils(_texts(rest), groups) for name, *rest in _records(blocks["15"])},
        programs={
            mnemonic: programs[name]
            for mnemonic, name in zip(schedule[::2], schedule[1::2], strict=False)
            if name in programs
        },
    )


def _blocks(text: str) -> dict[str, list[_Token]]:
    blocks: dict[str, list[_Token]] = defaultdict(list)
    tokens: list[_Token] = []
    line, position = 1, 0
    for count, found in enumerate(_TOKEN.finditer(text)):
        if count > _MOST_TOKENS:
            raise UnreadableError(f"too long: over the limit of {_MOST_TOKENS:,} fields")
        line, position = line + text.count("\n", position, found.start()), found.start()
        word = found[1] or found[0]
        if heading := _BLOCK.match(found[1] or ""):
            tokens = blocks[heading[1]]
        elif not word.startswith('"'):
            tokens.append(_Token(line, "" if word == "NULL" else word, is_mark=bool(found[1]) or word == ">"))
        elif (word[1:].endswith('"') and not _BLOCK.search(word)) or not blocks:
            tokens.append(_Token(line, " ".join(word[1:-1].split())))
        else:
            raise UnreadableError(f"line {line}: a quotation mark is never closed")
    return blocks


def _values(tokens: list[_Token]) -> list[_Token]:
    return [token for token in tokens if not token.is_mark]


def _texts(tokens: list[_Token]) -> list[str]:
    return [token.text for token in tokens if token.text]


def _records(tokens: list[_Token]) -> list[list[_Token]]:
    records: list[list[_Token]] = []
    for token in tokens:
        if token.is_mark and token.text == ">":
            records.append([])
        elif records and not token.is_mark:
            records[-1].append(token)
    return [record for record in records if record]


def _transmitters(tokens: list[_Token], stations: list[_Token]) -> Iterator[SiteTransmitter]:
    identifications = {
        name.text: text.text for name, text in zip(stations[::3], stations[2::3], strict=False)
    }
    sections: list[list[_Token]] = []
    for token in tokens:
        if token.is_mark and _TRANSMITTER_HEADING.match(token.text):
            sections.append([token])
        elif sections and token.is_mark and _AFTER_TRANSMITTERS.match(token.text):
            break
        elif sections and not token.is_mark:
            sections[-1].append(token)
    for heading, *rest in sections:
        if len(rest) != _TRANSMITTER_FIELDS:
            raise UnreadableError(
                f"line {heading.line}: this transmitter has {len(rest)} fields, not {_TRANSMITTER_FIELDS}"
            )
        fields = [token.text for token in rest]
        function, state, zone, no_daylight_time, english, spanish = (
            fields[at] for at in (1, 4, 5, 12, 17, 18)
        )
        mnemonic, call_sign, frequency, location = fields[29:33]
        if function == "1":  # the others are unused, or play back in the office
            yield SiteTransmitter(
                line=rest[29].line,
                mnemonic=mnemonic,
                call_sign=call_sign,
                frequency=frequency,
                location=location,
                enabled=state == "1",
                zone_number=zone,
                keeps_standard_time=no_daylight_time == "1",
                identifications=(identifications.get(english, ""), identifications.get(spanish, "")),
            )


def _type(record: list[_Token]) -> SiteType:
    """Parse a message type. Its SAME transmitters run from the word SAME to the next indicator."""
    site_type = SiteType(record[0].line, record[0].text, "".join(token.text for token in record[1:2]))
    indicator = ""
    for word in _texts(record[2:]):
        if word in ("area", "SAME", "default", "data", "voice", "trailer"):
            indicator = word
        elif indicator == "SAME":
            site_type.same_transmitters.append(word)
    return site_type


def _group_members(tokens: list[_Token]) -> list[str]:
    members, indicator = [], ""
    for word in _texts(tokens):
        if word in ("MessageType", "SAME"):
            indicator = word
        elif indicator == "MessageType":
            members.append(word)
    return members


def _pils(words: list[str], groups: dict[str, list[str]]) -> list[str]:
    """Return a list of types, with each `group NAME` replaced by its members."""
    pils: dict[str, None] = {}
    expanded: set[str] = set()
    for previous, word in zip(["", *words], words, strict=False):
        if previous == "group" and word not in expanded:
            expanded.add(word)
            pils |= dict.fromkeys(groups.get(word, ()))
        elif "group" not in (previous, word):
            pils[word] = None
    return list(pils)


def _program(tokens: list[_Token], groups: dict[str, list[str]]) -> list[ProgramSuite]:
    starts = [at for at, token in enumerate(tokens[:-1]) if token.text in _CATEGORIES]
    return [
        ProgramSuite(
            tokens[start].line,
            tokens[start].text,
            tokens[start + 1].text,
            _pils(_texts(tokens[start + 2 + _UNUSED_SUITE_FIELDS : end]), groups),
        )
        for start, end in zip(starts, [*starts[1:], len(tokens)], strict=False)
    ]
