"""Gives a headline the articles and verbs that it was written without, and keeps it from being said twice."""

import re
from functools import lru_cache

from formatter.wording.grammar import article

_HAZARD_HEADLINE = re.compile(
    r"(?!(?:AN?|THE|NO|ALL|THIS) )((?:[A-Z]+ ){1,6}?(?:WARNING|WATCH|ADVISORY|RISK|STATEMENT|ALERT)"
    r"(?: FOR (?:HAZARDOUS SEAS|WINDS|ROUGH BAR))?) "
    r"(?:(?P<ended>IS CANCELL?ED|HAS BEEN|HAS EXPIRED|WILL EXPIRE|EXPIRES)|(?P<goes_on>REMAINS|CONTINUES|IS )"
    r"|(?P<no_verb>(?:NOW )?IN EFFECT|CANCELL?ED|EXTENDED)|(?P<time>THROUGH|UNTIL|FROM|TODAY|TONIGHT))",
    re.IGNORECASE,
)
_RESTATED = re.compile(
    r"(?:This(?: ([\w ]{3,40}))?|The National Weather Service in [\w ]{3,40}"
    r" has issued an? ([\w ]{3,40}), which)"
    r" is in effect (.*)\.",
    re.IGNORECASE,
)
_SENTENCE_GAP = re.compile(r"(?<=[.!?]) ")


def headline_sentence(headline: str) -> str:
    """Make a headline a sentence: WIND ADVISORY IN EFFECT becomes A WIND ADVISORY IS IN EFFECT."""
    found = _HAZARD_HEADLINE.match(headline)
    if not found:
        return headline
    name, rest = found[1], headline[found.end(1) + 1 :]
    is_known = found["ended"] or rest.upper().startswith(("CANCEL", "EXTENDED", "NOW"))
    verb = "is " if found["no_verb"] else "is in effect " if found["time"] else ""
    words = f"{'The' if is_known else article(name).title()} {name} {verb}{rest}"
    return words.upper() if headline.isupper() else words


@lru_cache(maxsize=64)
def without_repeats(text: str, headlines: str) -> str:
    """The text without the sentences that only say a headline, or its valid time, again."""
    said = f". {_comparable(headlines)}"

    def is_news(sentence: str) -> bool:
        if restated := _RESTATED.fullmatch(sentence):
            name, span = restated[1] or restated[2] or "", restated[3]
            return not re.search(rf"{name.upper()}[^.]*IN EFFECT {re.escape(_comparable(span))}", said)
        return f". {_comparable(sentence)}" not in said

    paragraphs = (" ".join(filter(is_news, _SENTENCE_GAP.split(each))) for each in text.split("\n\n"))
    return "\n\n".join(filter(None, paragraphs))


def _comparable(words: str) -> str:
    return words.upper().replace(":00 ", " ")
