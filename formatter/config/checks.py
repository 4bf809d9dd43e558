"""Checks a product's options, and says why any of them cannot work."""

import re
from collections.abc import Iterator

from formatter.config.options import BY_STATE, ProductOptions
from formatter.products.ugc import AREA_CODE
from formatter.same_events import CIVIL_EVENTS, SAME_EVENTS, TRANSMITTER_CONTROLS

KEY = re.compile(r"[A-Z]{2}\.[A-Z]|[A-Z][A-Z\d]{2,5}", re.ASCII)
NNN = re.compile(r"[A-Z\d]{3}", re.ASCII)
LABEL = re.compile(r"[A-Z\d]{2,5}", re.ASCII)
PIL_ENDING = re.compile(r"[A-Z\d]{2,3}", re.ASCII)
MAX_CALL_MINUTES = 99  # the field has two digits
MAX_MINUTES = 14 * 24 * 60

_OptionProblem = tuple[str, str]  # the option at fault, and why


def option_problems(key: str, options: ProductOptions) -> list[_OptionProblem]:
    return [
        *_identity_problems(key, options),
        *_tone_problems(key, options),
        *_time_problems(options),
        *_area_problems(options),
    ]


def tone_problem(nnn: str, key: str | None = None) -> str | None:
    """Why messages of that category cannot be toned. `key` is the hazard or product they are for."""
    if nnn not in SAME_EVENTS:
        return f"{nnn} is not a SAME event code, so receivers could not announce it"
    if key and (nnn in TRANSMITTER_CONTROLS or (nnn in CIVIL_EVENTS and key[:3] not in CIVIL_EVENTS)):
        return f"receivers would announce {nnn} as “{SAME_EVENTS[nnn].name}”"
    return None


def _identity_problems(key: str, options: ProductOptions) -> Iterator[_OptionProblem]:
    if not KEY.fullmatch(key):
        yield "key", f"{key!r} is neither a hazard such as TO.W nor a product id such as HWO or HWOSGF"
    if not options.name.strip():
        yield "name", "a name is needed"
    for option, nnn in (("nnn", options.nnn), ("follow_up_nnn", options.follow_up_nnn)):
        if not NNN.fullmatch(nnn):
            yield option, f"{nnn!r} is not three capital letters or digits"
    if options.pil_ending not in ("", BY_STATE) and not PIL_ENDING.fullmatch(options.pil_ending):
        yield (
            "pil_ending",
            f"{options.pil_ending!r} is neither two or three capitals or digits, nor {BY_STATE}",
        )


def _tone_problems(key: str, options: ProductOptions) -> Iterator[_OptionProblem]:
    toned = {*options.core.alert, *options.core.same, *options.fringe.alert, *options.fringe.same}
    on_issuance = options.raise_tones_on or options.tone_box or any(not action.ends for action in toned)
    if on_issuance and (problem := tone_problem(options.nnn, key)):
        yield "nnn", f"it cannot be toned: {problem}"
    if any(not action.starts for action in toned) and (problem := tone_problem(options.follow_up_nnn, key)):
        yield "follow_up_nnn", f"follow-ups cannot be toned: {problem}"
    if (toned or on_issuance) and not options.storage.airs:
        yield "storage", "inactive storage never airs, so its tones would never sound"
    if any(not phrase.strip(". ") for phrase in options.raise_tones_on):
        yield "raise_tones_on", "an empty phrase would tone everything"
    if (box := options.tone_box) and not (-90 <= box.south < box.north <= 90 and box.west != box.east):
        yield (
            "tone_box",
            "the box is empty: its south edge must lie below its north edge, and its sides apart",
        )


def _time_problems(options: ProductOptions) -> Iterator[_OptionProblem]:
    if (options.blackout_start is None) != (options.blackout_end is None):
        yield "blackout_end", "a blackout needs both a start and an end"
    elif options.blackout_start is not None and options.blackout_start == options.blackout_end:
        yield "blackout_end", "the blackout ends when it starts; to have no tones at all, turn them off"
    if not 1 <= options.default_minutes <= MAX_MINUTES:
        yield "default_minutes", f"a message must live from 1 to {MAX_MINUTES:,} minutes"
    if not 0 <= options.periodicity_minutes <= MAX_MINUTES:
        yield "periodicity_minutes", f"the period must be from 0 (once a cycle) to {MAX_MINUTES:,} minutes"
    if not 0 <= options.release_minutes <= MAX_MINUTES:
        yield "release_minutes", f"the wait must be from 0 (until someone decides) to {MAX_MINUTES:,} minutes"
    if not 1 <= options.timed_call_minutes <= MAX_CALL_MINUTES:
        yield "timed_call_minutes", f"a timed call to action lasts from 1 to {MAX_CALL_MINUTES} minutes"


def _area_problems(options: ProductOptions) -> Iterator[_OptionProblem]:
    for area, substitutes in options.substitutions.items():
        for code in (area, *substitutes):
            if not AREA_CODE.fullmatch(code):
                yield "substitutions", f"{code!r} is not an area code such as MOC077"
        if not substitutes:
            yield "substitutions", f"{area} has no substitute, so its listeners would hear nothing"
