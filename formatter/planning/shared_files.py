"""Makes one file for the transmitters that share a PIL.

BMH routes a file by its areas and its type. If each transmitter got a file of a type that they all
have, one whose areas overlap another's would play, and tone, both. So such messages are not delivered.
They are gathered into one shared file, which is replaced and narrowed by the same rules as a message.
"""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime
from hashlib import sha256

from formatter.config import OfficeConfig, TransmitterConfig
from formatter.planning.bulletins import (
    CLOSING_KINDS,
    NO_TRANSMITTER,
    WHOLE_TRANSMITTER,
    Bulletin,
    Claim,
    Key,
    Kind,
    MessageState,
    subject_for,
)
from formatter.planning.coverage import carriers
from formatter.planning.derived_messages import again, toning_only, with_notice
from formatter.planning.planning_run import PlanningRun
from formatter.planning.replacement import cut_down, release


def sharing(
    config: OfficeConfig, key: str, transmitter: TransmitterConfig, state: str
) -> tuple[TransmitterConfig, ...]:
    """Return the transmitters that share this one's PIL for a product, itself included, if it is shared.

    An ending that is set for the whole office is shared even by one, since others may return to service.
    """
    endings = {each: each.pil_ending(config.options(key, each), state) for each in config.transmitters}
    alike = [each for each in endings if endings[each] == endings.get(transmitter)]
    common = transmitter.pil_ending(config.products.get(key), state)
    is_shared = alike[1:] or endings.get(transmitter) == common != transmitter.pil_ending()
    # The first gives the language of the shared words.
    alike.sort(key=lambda each: each.language is not transmitter.language)
    return tuple(alike) if is_shared else ()


def with_pil_ending(manual: Bulletin, state: str, run: PlanningRun) -> Bulletin:
    """Give an operator's message the PIL that products of its type have."""
    config, crs, transmitter = run.config, manual.crs, run.transmitter(manual.transmitter)
    key = config.key_of_type(crs.nnn)
    pil = crs.pil[:6] + transmitter.pil_ending(config.options(key, transmitter), state)
    text = (manual.shared_text or crs.text) if sharing(config, key, transmitter, state) else ""
    return replace(manual, crs=replace(crs, pil=pil), shared_text=text)


def share_files(run: PlanningRun) -> None:
    """Bring the shared files into line with the messages that a run has released and ended."""
    groups: dict[object, list[Bulletin]] = defaultdict(list)
    for each in run.released:
        # A shared file gets its own last airing and its own remover.
        is_wanted = each.kind not in CLOSING_KINDS and each.standing is MessageState.LIVE
        if _shares(each) and is_wanted:
            groups[_origin(each), each.alert, each.crs.pil].append(each)
    files = run.shared_files()
    if not (groups or files):
        return
    taken: set[Key] = set()
    drafts = []
    for group in sorted(groups.values(), key=lambda group: not any(each.crs.toned for each in group)):
        for keys, toned in _needed(group, files, run):
            if keys := keys - taken:
                drafts.append(run.enter(_file_of(group, keys, toned & keys, run)))
                taken |= keys
    wanted = _wanted(run)
    for file in (each for each in files if each.keys & taken):
        # A file that is about to be replaced is not sent again for areas that have lost its message.
        kept = (claim for claim in file.claims if claim.key in taken or (file.issued, claim.key) in wanted)
        run.update(file, claims=tuple(kept))
    release(drafts, run)
    _withdraw_unwanted(wanted, run)
    _link(run)


def _shares(bulletin: Bulletin) -> bool:
    return bool(bulletin.shared_text) and not bulletin.is_shared_file


def _needed(
    group: list[Bulletin], files: list[Bulletin], run: PlanningRun
) -> list[tuple[set[Key], set[Key]]]:
    """The new files that some messages need: what each speaks for, and which of that it tones.

    A toned file names only the areas that it tones, so a transmitter with none of them needs an untoned one.
    """
    sounding = {key for each in group for key in _never_toned(each, run)}
    toned_areas = {area for _, area in sounding}
    # A new file says all that the messages do for an area, or the area would hear the same words twice.
    areas = toned_areas | {area for each in group for _, area in _unfiled(each, files, run)}
    keys = {key for each in group for key in _keys(each) if key[1] in areas}
    sharers = (_keys(each) for each in run.live() if _shares(each)) if sounding else ()
    unreached = (own for own in sharers if toned_areas.isdisjoint(area for _, area in own))
    untoned_areas = {area for own in unreached for _, area in own & keys}
    untoned = {key for key in keys if key[1] in untoned_areas}
    return [(keys - untoned, sounding), (untoned, set())]


def _unfiled(message: Bulletin, files: list[Bulletin], run: PlanningRun) -> set[Key]:
    """What a message says that no file brings to its transmitter."""
    keys = _keys(message)
    for file in (each for each in files if each.keys & keys and _has_words_of(each, message)):
        if any(each.label == message.transmitter for each in carriers(file, run.config)):
            keys -= file.keys
    return keys


def _has_words_of(file: Bulletin, message: Bulletin) -> bool:
    """Whether a file has a message's words, or newer ones."""
    if file.alert != message.alert or file.issued != message.issued:
        return file.issued > message.issued
    theirs, own = (each.edit.count if each.edit else 0 for each in (file, message))
    return theirs > own or (theirs == own and _origin(file) == _origin(message))


def _origin(bulletin: Bulletin) -> object:
    return bulletin.issued, bulletin.crs.language, bulletin.shared_text


def _claims(bulletin: Bulletin) -> list[Claim]:
    """Return a message's claims by area, also for one that has no UGC or comes from no product."""
    claims = list(bulletin.claims)
    if not claims:
        digest = sha256(repr(_origin(bulletin)).encode()).hexdigest()[:12]
        claims = [Claim(subject_for(bulletin.crs.nnn, key=digest), WHOLE_TRANSMITTER)]
    return [
        replace(claim, area=area)
        for claim in claims
        for area in (bulletin.crs.areas if claim.area == WHOLE_TRANSMITTER else (claim.area,))
    ]


def _keys(bulletin: Bulletin) -> set[Key]:
    return {claim.key for claim in _claims(bulletin)}


def _never_toned(bulletin: Bulletin, run: PlanningRun) -> set[Key]:
    """What a message's tones announce in areas for which no shared file has sounded them."""
    if not bulletin.crs.toned:
        return set()
    named = {key for key in bulletin.toned_keys if key[1] != WHOLE_TRANSMITTER}
    toned = run.alert(bulletin.tones_of or bulletin.alert).toned_on(NO_TRANSMITTER)
    return {key for key in named or _keys(bulletin) if key[1] not in toned}


def _file_of(group: list[Bulletin], keys: set[Key], toned: set[Key], run: PlanningRun) -> Bulletin:
    lead = max(group, key=lambda each: each.crs.tone.strength)
    claims = {claim.key: claim for each in group for claim in _claims(each) if claim.key in keys}
    file = again(lead, lead.kind, run)
    interrupt = any(each.crs.interrupt for each in group)
    file = replace(
        file,
        crs=replace(file.crs, text=lead.shared_text, tone=lead.crs.tone, interrupt=interrupt),
        transmitter=NO_TRANSMITTER,
        claims=tuple(claims.values()),
        needs_approval=lead.needs_approval,
        upgrades=frozenset(subject for each in group for subject in each.upgrades),
        owed=None,
        notice="",
        tones_of=lead.tones_of,
    )
    file = toning_only(file, frozenset(toned), run)
    return with_notice(file, run) if any(each.notice for each in group) else file


def _wanted(run: PlanningRun) -> set[tuple[datetime, Key]]:
    """What the transmitters' live messages need a shared file to say."""
    sharers = (each for each in run.live() if _shares(each) and each.kind is not Kind.REMOVAL)
    return {(each.issued, key) for each in sharers for key in _keys(each)}


def _withdraw_unwanted(wanted: set[tuple[datetime, Key]], run: PlanningRun) -> None:
    """Narrow or remove each file for whose areas no transmitter has the message any longer."""
    for file in run.shared_files():
        left = tuple(claim for claim in file.claims if (file.issued, claim.key) in wanted)
        if run.is_live(file) and left != file.claims:
            cut_down(file, left, run)


def _link(run: PlanningRun) -> None:
    """Tell each live message which file carries it. A remover has one only if its areas left the file."""
    numbers = {(file.issued, key): file.number for file in run.shared_files() for key in file.keys}
    for each in filter(_shares, run.live()):
        if each.kind is not Kind.REMOVAL:
            number = next(filter(None, (numbers.get((each.issued, it.key)) for it in _claims(each))), None)
        else:
            new = (file for file in run.released if file.is_shared_file and file.alert == each.alert)
            number = next((file.number for file in new), None) if each in run.released else None
        if number and number != each.filed_as:
            run.update(each, filed_as=number)
