"""Local pronunciations of place names, which differ by state: Houston, Georgia is not Houston, Texas."""

from collections import defaultdict
from functools import cache, lru_cache
from pathlib import Path

from formatter.areas import directory

_ANYWHERE = ""


@lru_cache(maxsize=256)
def place_names(areas: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    """Return each listed name with its IPA, as it is said in a message for these areas."""
    states = tuple(dict.fromkeys(code[:2] for code in areas))
    # Across a state line, a name is said as in the state where it is one of the message's own areas.
    homes = {area.name.lower(): code[:2] for code in reversed(areas) if (area := directory().area(code))}
    return _in_states(states, tuple((name, state) for name, state in homes.items() if len(states) > 1))


@lru_cache(maxsize=64)
def _in_states(states: tuple[str, ...], homes: tuple[tuple[str, str], ...]) -> tuple[tuple[str, str], ...]:
    home_of, chosen = dict(homes), []
    for name, by_state in _table().items():
        order = (*([home_of[name]] if name in home_of else states), _ANYWHERE)
        if ipa := next((by_state[state] for state in order if state in by_state), None):
            chosen.append((name, ipa))
    return tuple(chosen)


@cache
def _table() -> dict[str, dict[str, str]]:
    table: dict[str, dict[str, str]] = defaultdict(dict)
    for line in Path(__file__).with_suffix(".tsv").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            name, states, ipa = line.split("\t")
            table[name.lower()] |= dict.fromkeys(states.split() or [_ANYWHERE], ipa)
    return table
