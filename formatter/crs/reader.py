"""Reads CRS files, ours or another program's, and names the field at fault in a bad one."""

import re
from datetime import UTC, datetime, timedelta

from formatter.crs.message import (
    BEGIN,
    CALL_TO_ACTION_MARK,
    END,
    MAX_FOLLOWED,
    MAX_REPLACED,
    NEVER_EXPIRES,
    CallToAction,
    CrsMessage,
    Language,
    Storage,
    Tone,
    crs_text,
)
from formatter.products.ugc import UgcError, check_ranges, expand_areas
from formatter.text_files import MAX_IN_FILE, UnreadableError

_REFERENCE = (
    rf"(?:(\d{{3}})(?:R((?:\d{{3}}){{1,{MAX_REPLACED}}}))?(?:F((?:\d{{3}}){{1,{MAX_FOLLOWED}}}))?)?(?![\dRF])"
)
_HEADER = re.compile(rf"{BEGIN}|[TV]_(?:ENG|SPA)[A-Z0-9 ]{{9}}\d{{10}}")
_POLYGON = re.compile(r"^(?:LAT\.\.\.LON)?[\d ]+")


class CrsError(UnreadableError):
    def __init__(self, field: str, problem: str) -> None:
        super().__init__(f"{field}: {problem}")
        self.field = field


def is_crs(text: str) -> bool:
    """Whether the text is meant as a CRS file, sound or not."""
    return bool(_HEADER.search(text, 0, 300))


def read_crs(text: str) -> list[CrsMessage]:
    """Every message in a file. Whatever surrounds them, such as an AFOS header, is ignored."""
    parts = text.split(BEGIN)[1:]
    if not parts:
        raise CrsError("begin message indicator", "there is no ESC a, so this is not a CRS message")
    if len(parts) > MAX_IN_FILE:
        raise CrsError("messages", f"there are {len(parts):,}, over the limit of {MAX_IN_FILE:,} in a file")
    try:
        check_ranges(text)
    except UnreadableError as error:
        raise CrsError("listening area codes", str(error)) from None
    return [_read_message(part) for part in parts]


class _Fields:
    """A cursor over a header, whose fields have no separators."""

    def __init__(self, text: str) -> None:
        self.rest = text

    def take(self, field: str, pattern: str, expected: str) -> re.Match[str]:
        found = re.match(pattern, self.rest, re.ASCII)
        if not found:
            raise CrsError(field, f"expected {expected}, found {self.rest[:12]!r}")
        self.rest = self.rest[found.end() :]
        return found

    def letter(self, field: str, letters: str) -> str:
        choices = " or ".join("a space" if letter == " " else letter for letter in letters)
        return self.take(field, f"[{letters}]", choices)[0]

    def time(self, field: str) -> datetime:
        digits = self.take(field, r"\d{10}", "YYMMDDHHMM")[0]
        year, month, day, hour, minute = (int(pair) for pair in re.findall("..", digits))
        try:
            return datetime(2000 + year, month, day, hour, minute, tzinfo=UTC)
        except ValueError:
            raise CrsError(field, f"{digits} is not a real date and time") from None

    def expiry(self) -> datetime | None:
        if self.rest.startswith(NEVER_EXPIRES):
            self.rest = self.rest.removeprefix(NEVER_EXPIRES)
            return None
        return self.time("expiration time")

    def periodicity(self) -> timedelta | None:
        found = self.take("periodicity", r"(\d\d)(\d\d)(\d\d)(\d\d)| {1,8}", "DDHHMMSS or eight spaces")
        days, hours, minutes, seconds = (int(part or 0) for part in found.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds) or None

    def areas(self) -> tuple[str, ...]:
        field = "listening area codes"
        listed = self.take(field, r"([A-Z\d>. \n-]*)c", "area codes such as KSC087, then the letter c")[1]
        try:
            return expand_areas(_POLYGON.sub("", listed))
        except UgcError as error:
            raise CrsError(field, str(error)) from None


def _read_message(part: str) -> CrsMessage:
    fields = _Fields(part)
    language = fields.take("message format", "[TV]_(ENG|SPA)", "T_ENG, T_SPA, V_ENG or V_SPA")[1]
    pil = fields.take("product identifier", "[A-Z0-9]{7}[A-Z0-9 ]{2}", "nine letters or digits")[0]
    created = fields.time("creation time")
    effective = fields.time("effective time")
    periodicity = fields.periodicity()
    mrd, replaces, follows = fields.take("MRD", _REFERENCE, "mmm, mmmRmmm or mmmFmmm").groups()
    storage = fields.letter("active/inactive", "ACIX")
    save = fields.letter("delete/save", "DS")
    confirm = fields.letter("confirmation", "C ")
    interrupt = fields.letter("interrupt flag", "I ")
    tone = fields.letter("alert tone", "AN ")
    areas = fields.areas()
    expires = fields.expiry()
    text, call_to_action = _read_content(fields.rest)
    if not text and not replaces and tone == Tone.NONE:
        raise CrsError("message content", "there is no text, and the message replaces nothing")
    return CrsMessage(
        pil=pil.rstrip(),
        created=created,
        effective=effective,
        expires=expires,
        text=text,
        areas=areas,
        language=Language(language),
        periodicity=periodicity,
        mrd=int(mrd) if mrd else None,
        replaces=_numbers(replaces),
        follows=_numbers(follows),
        storage=Storage(storage),
        save=save == "S",
        confirm=confirm == "C",
        interrupt=interrupt == "I",
        tone=Tone(tone),
        call_to_action=call_to_action,
    )


def _read_content(rest: str) -> tuple[str, CallToAction | None]:
    content, end, _ = rest.partition(END)
    if not end:
        raise CrsError("end message indicator", "there is no ESC b, so the message may be cut short")
    text, mark, call = content.partition(CALL_TO_ACTION_MARK)
    if not mark:
        return _tidy(text), None
    if not re.match(r"\d\d", call, re.ASCII):
        raise CrsError("call to action", f"expected two digits of minutes, found {call[:12]!r}")
    return _tidy(text), CallToAction(int(call[:2]), _tidy(call[2:]))


def _tidy(text: str) -> str:
    return "\n".join(line.rstrip() for line in crs_text(text).split("\n"))


def _numbers(digits: str | None) -> tuple[int, ...]:
    return tuple(int(number) for number in re.findall("...", digits or ""))
