"""Short labels for transmitters, made from the names of their sites."""

import re
from collections.abc import Iterator
from itertools import combinations

# ALL stands for every transmitter; the others are offensive.
_UNUSABLE = frozenset({"ALL", "ASS", "CUM", "FAG", "KKK", "TIT"})
_LENGTH = 3


def label_for(site: str, taken: set[str]) -> str:
    return next(label for label in _candidates(site) if label not in taken and label not in _UNUSABLE)


def _candidates(site: str) -> Iterator[str]:
    """Yield labels for a site, best first.

    El Dorado Springs is EDS, West Plains WPL and Branson BRA; then other letters, then digits.
    """
    words = re.findall("[A-Z]+", site.upper().replace("'", "")) or ["TX"]
    letters = "".join(words)
    if len(words) >= _LENGTH:
        yield "".join(word[0] for word in words[:_LENGTH])
    if len(words) > 1:
        yield words[0][0] + words[1][:2]
    yield from (letters[0] + "".join(pair) for pair in combinations(letters[1:], 2))
    yield from (f"{letters[:2]}{digit}" for digit in range(1, 100))
