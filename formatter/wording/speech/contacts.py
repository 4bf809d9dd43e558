"""Web addresses, mail addresses and telephone numbers."""

import re
from functools import partial

from formatter.crs import Language
from formatter.wording.speech.rule import Match, Rule, word_after, word_before, word_set

_DOMAINS = "GOV COM ORG NET EDU MIL US INFO"
_HOST = r"[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){0,6}"
_ADDRESS = (
    r"(?<![\w@-])(?:([\w.+-]{1,64})@|https?: ?/{0,2} ?"
    rf"|(?=www\.|{_HOST}\.(?:{'|'.join(_DOMAINS.split())})\b))"
    rf"(?:www\d?\.)?({_HOST})((?:/(?:[\w~%?=&#+:-]|\.(?=\w))*)*)"
)
# In English and in Spanish.
_MARKS = {
    ".": ("dot", "punto"),
    "/": ("slash", "barra"),
    "-": ("dash", "guion"),
    "_": ("underscore", "guion bajo"),
    "@": ("at", "arroba"),
    "+": ("plus", "mas"),
    "*": ("star", "asterisco"),
}
_PIECE = re.compile(r"[A-Za-z]+|\d+|\S")
_SAYABLE_PATH = re.compile(r"(?:/[\w-]{1,24}){1,3}")
_SHORT_WORDS = word_set("GOV COM ORG NET MIL GO AIR MAP ICE FOG SUN RED WEB")
_VOWEL = re.compile("[aeiouy]", re.IGNORECASE)
_LONGEST_INITIALS = 3

_TELEPHONE = r"(?<![\w.-])(?:1[-. ])?(?:\(\d{3}\)[ -]{0,2}|\d{3}(?: ?- ?|[. /]))\d{3}(?: ?- ?|[. ])\d{4}\b"
_DIALLING = word_set("CALL CALLING DIAL PHONE TEXT CONTACT LLAME LLAMAR AL")
_SERVICE = word_set(
    "SERVICE SERVICES TELEPHONE PHONE OUTAGE CALLS CALL CENTER DISPATCH SYSTEM LINES EMERGENCY"
)


def contact_rules(language: Language) -> list[Rule]:
    marks = {mark: names[1 if language is Language.SPANISH else 0] for mark, names in _MARKS.items()}
    return [
        Rule("CASE LOWERCASE", r" ?[(/](?:all |use |in ){0,2}lower ?case(?: letters)?[)/]", ""),
        Rule(f"HTTP HTTPS WWW @ {_DOMAINS}", _ADDRESS, partial(_address, marks)),
        Rule("- ( .", _TELEPHONE, _digits),
        Rule("-", r"\b(1-8\d\d)-([A-Z\d]{2,8}(?:-[A-Z\d]{2,8}){0,2})\b", _vanity_number, any_case=False),
        Rule("*", rf"\b({'|'.join(_DIALLING)}) \*(\w{{2,4}})\b", partial(_star_code, marks)),
        Rule("@", r"(?<![\w.])@(NWS)?(?=\w)", lambda found: "N W S " if found[1] else ""),
        Rule("#", r"#(?=[A-Z])", "hashtag "),
        Rule(_DIALLING, rf"\b({'|'.join(_DIALLING)}) (\d{{3}}-\d{{4}})\b", _local_number),
        Rule("211 311 511 911 -", r"(?<![\w.,:-])[2359]-?1-?1\b(?![-.,:]\d| ?[AP]M\b)", _service_code),
    ]


def _address(marks: dict[str, str], found: Match) -> str:
    mailbox, host, path = found.groups("")
    path = path.rstrip("/")
    # Nobody can take down a long path or a query by ear; the site's name still helps.
    address = (f"{mailbox}@" if mailbox else "") + host + (path if _SAYABLE_PATH.fullmatch(path) else "")
    return " ".join(marks.get(piece) or _word_or_letters(piece) for piece in _PIECE.findall(address))


def _word_or_letters(piece: str) -> str:
    is_word = piece.upper() in _SHORT_WORDS or (len(piece) > _LONGEST_INITIALS and _VOWEL.search(piece))
    return piece if is_word else " ".join(piece.upper())


def _digits(found: Match, group: int = 0) -> str:
    return ", ".join(" ".join(digits) for digits in re.findall(r"\d+", found[group]))


def _vanity_number(found: Match) -> str:
    words = (" ".join(part) if part.isdigit() else part for part in found[2].split("-"))
    return f"{_digits(found, 1)}, {' '.join(words)}"


def _star_code(marks: dict[str, str], found: Match) -> str:
    return f"{found[1]} {marks['*']} {' '.join(found[2])}"


def _local_number(found: Match) -> str:
    return f"{found[1]} {_digits(found, 2)}"


def _service_code(found: Match) -> str:
    before, after = word_before(found).upper(), word_after(found).upper()
    dialled = before in _DIALLING or after in _SERVICE or (found[0] == "911" and not after.isalnum())
    return " ".join(found[0].replace("-", "")) if dialled or "-" in found[0] else found[0]
