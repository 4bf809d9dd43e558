"""Makes one file for the transmitters that share a PIL.

BMH routes a file by its areas and its type. If each transmitter got a file of a type that they all
have, one whose areas overlap another's would play, and tone, both. So such messages are not delivered.
They are gathered into a message for `SEVERAL_TRANSMITTERS`, which is replaced and narrowed like any other.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from hashlib import sha256

from formatter.areas.states import is_marine
from formatter.config import OfficeConfig, TransmitterConfig
from formatter.crs import Tone
from formatter.planning.bulletins import (
    SEVERAL_TRANSMITTERS,
    WHOLE_TRANSMITTER,
    Bulletin,
    Claim,
    Key,
    Kind,
    MessageState,
)
from formatter.planning.coverage import coverage, together
from formatter.planning.derived_messages import again, header_areas, remainder, with_notice
from formatter.planning.planning_run import PlanningRun
from formatter.planning.replacement import release, supplant, take_off_air


def state_of(areas: Iterable[str], config: OfficeConfig) -> str:
    """Return the state for a PIL's ending: that of the first land area on the air here, or the office's."""
    served = coverage(together(config.transmitters), config.areas)
    states = (area[:2] for area in areas if not is_marine(area) and served.serves(area))
    office = config.areas.office(config.id)
    return next(states, office.state if office else "")


def sharing(
    config: OfficeConfig, key: str, transmitter: TransmitterConfig, state: str
) -> tuple[TransmitterConfig, ...]:
    """Return the transmitters, this one among them, that have its PIL for a product. None if it is alone."""
    endings = {each: each.pil_ending(config.options(key, each), state) for each in config.transmitters}
    alike = [each for each in endings if endings[each] == endings.get(transmitter)]
    # The first gives the language of the shared words.
    return (
        tuple(sorted(alike, key=lambda each: each.language is not transmitter.language)) if alike[1:] else ()
    )


def with_pil_ending(manual: Bulletin, state: str, run: PlanningRun) -> Bulletin:
    """Give an operator's message the PIL that products of its type have."""
    config, crs, transmitter = run.config, manual.crs, run.audience(manual.transmitter).transmitter
    key = config.key_of_type(crs.nnn)
    pil = crs.pil[:6] + transmitter.pil_ending(config.options(key, transmitter), state)
    text = (manual.shared_text or crs.text) if sharing(config, key, transmitter, state) else ""
    return replace(manual, crs=replace(crs, pil=pil), shared_text=text)


def share_files(run: PlanningRun) -> None:
    """Bring the shared files into line with the messages that a run has released and ended."""
    groups: dict[object, list[Bulletin]] = defaultdict(list)
    for each in run.released:
        # A shared file gets its own last airing and its own remover.
        is_wanted = each.kind not in (Kind.UPGRADED, Kind.REMOVAL) and each.standing is MessageState.LIVE
        if each.shared_text and not each.is_shared_file and is_wanted:
            groups[_origin(each), each.crs.pil].append(each)
    filed, toned = _filed(run)
    taken: set[Key] = set()
    drafts = []
    for group in sorted(groups.values(), key=lambda group: not any(each.crs.toned for each in group)):
        origin = _origin(group[0])
        sounding = {key for each in group for key in _toned_keys(each) if (origin, key) not in toned}
        unfiled = {claim.key for each in group for claim in _claims(each) if (origin, claim.key) not in filed}
        if keys := (sounding | unfiled) - taken:
            drafts.append(run.enter(_file_of(group, keys, sounding & keys, run)))
            taken |= keys
    if drafts:
        release(drafts, run)
    _withdraw_unwanted(run)
    _link(run)


def _origin(bulletin: Bulletin) -> object:
    return bulletin.issued, bulletin.crs.language, bulletin.shared_text


def _claims(bulletin: Bulletin) -> list[Claim]:
    """Return a message's claims by area, also for one that has no UGC or comes from no product."""
    claims = list(bulletin.claims)
    if not claims:
        digest = sha256(repr(_origin(bulletin)).encode()).hexdigest()[:12]
        claims = [Claim(f"{bulletin.crs.nnn}@{digest}", WHOLE_TRANSMITTER)]
    return [
        replace(claim, area=area)
        for claim in claims
        for area in (bulletin.crs.areas if claim.area == WHOLE_TRANSMITTER else (claim.area,))
    ]


def _toned_keys(bulletin: Bulletin) -> set[Key]:
    if not bulletin.crs.toned:
        return set()
    named = {key for key in bulletin.toned_keys if key[1] != WHOLE_TRANSMITTER}
    return named or {claim.key for claim in _claims(bulletin)}


def _filed(run: PlanningRun) -> tuple[dict[tuple[object, Key], int], set[tuple[object, Key]]]:
    """Return the live file for each origin and claim, and which of those have been toned."""
    files = run.standing(SEVERAL_TRANSMITTERS, MessageState.LIVE)
    numbers = {(_origin(file), key): file.number for file in files for key in file.keys}
    return numbers, {(_origin(file), key) for file in files for key in file.toned_keys}


def _file_of(group: list[Bulletin], keys: set[Key], toned: set[Key], run: PlanningRun) -> Bulletin:
    lead = max(group, key=lambda each: each.crs.tone.strength)
    claims = {claim.key: claim for each in group for claim in _claims(each) if claim.key in keys}
    file = replace(
        again(lead, lead.kind, run),
        transmitter=SEVERAL_TRANSMITTERS,
        claims=tuple(claims.values()),
        needs_approval=lead.needs_approval,
        upgrades=frozenset(subject for each in group for subject in each.upgrades),
        sounds_for=frozenset(toned),
        owed=None,
        notice="",
    )
    crs = replace(
        file.crs,
        text=lead.shared_text,
        areas=header_areas(file, frozenset(toned or keys), run),
        tone=lead.crs.tone if toned else Tone.NONE,
        interrupt=any(each.crs.interrupt for each in group),
    )
    file = replace(file, crs=crs)
    return with_notice(file, run) if any(each.notice for each in group) else file


def _withdraw_unwanted(run: PlanningRun) -> None:
    """Narrow or remove each file for whose areas no transmitter has the message any longer."""
    if not (files := run.standing(SEVERAL_TRANSMITTERS, MessageState.LIVE)):
        return
    sharers = (each for each in run.live_anywhere() if each.shared_text and not each.is_shared_file)
    wanted = {
        (each.issued, claim.key)
        for each in sharers
        if each.kind is not Kind.REMOVAL
        for claim in _claims(each)
    }
    for file in files:
        left = tuple(claim for claim in file.claims if (file.issued, claim.key) in wanted)
        if not run.is_standing(file, MessageState.LIVE) or left == file.claims:
            continue
        if left:
            supplant(file, run.enter(remainder(file, left, run)), run)
        else:
            take_off_air(file, MessageState.REPLACED, run)


def _link(run: PlanningRun) -> None:
    """Tell each released message which file carries it."""
    sharers = [each for each in run.released if each.shared_text and not each.is_shared_file]
    files = run.standing(SEVERAL_TRANSMITTERS, MessageState.LIVE) if sharers else ()
    numbers = {(file.issued, key): file.number for file in files for key in file.keys}
    for each in sharers:
        carriers = (numbers.get((each.issued, claim.key)) for claim in _claims(each))
        run.update(replace(each, filed_as=next(filter(None, carriers), None)))
