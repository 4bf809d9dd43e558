"""What CAP adds to planning: updates, cancellations, approval, and alerts that also come as text."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from formatter.config import OfficeConfig, ProductOptions, TransmitterConfig
from formatter.planning.bulletins import Bulletin, Claim, MessageState
from formatter.planning.planning_run import PlanningRun
from formatter.planning.replacement import take_off_air
from formatter.products import Passage, Product
from formatter.products.product import CapFacts

_MARK = "CAP@"  # in the subject of an alert
_CIVIL_EMERGENCY = "CEM"
_TWINS_WITHIN = timedelta(minutes=30)
_LEAST_LIKENESS = 0.6  # the share of the shorter one's words that both have


def subject_of_alert(name: str, facts: CapFacts) -> str:
    """`name` is its AWIPS id, which ends in CAP."""
    return f"{name}@{facts.key}"


def as_relayed(
    options: ProductOptions, facts: CapFacts, transmitter: TransmitterConfig, config: OfficeConfig
) -> ProductOptions:
    """The options for an alert. Another sender's waits wherever a civil emergency would."""
    options = replace(options, area_list=True, calls_to_action=True)
    civil = config.options(_CIVIL_EMERGENCY, transmitter)
    if facts.is_from_nws or not options.automatic or (civil and civil.automatic):
        return options
    return replace(options, automatic=False, release_minutes=civil.release_minutes if civil else 0)


def referenced(facts: CapFacts, told: Iterable[tuple[Claim, Bulletin]]) -> list[tuple[Claim, Bulletin]]:
    """What has been said of the alerts that one updates or cancels."""
    endings = tuple(_MARK + key for key in facts.references)
    return [(claim, bulletin) for claim, bulletin in told if claim.subject.endswith(endings)]


def succeed_references(
    facts: CapFacts, drafts: list[Bulletin], label: str, run: PlanningRun
) -> list[Bulletin]:
    """Have an update's drafts replace what it refers to. With no draft, take that off the air."""
    earlier = referenced(facts, run.last_word(label).values())
    if drafts:
        # Each area's earlier word passes to the draft that has the area; the first ends it in the rest.
        taken = {area for draft in drafts for area in draft.areas}
        return [
            replace(
                draft,
                claims=(
                    *draft.claims,
                    *(claim for claim, _ in earlier if claim.area in draft.areas),
                    *(
                        replace(claim, ended=True)
                        for claim, _ in earlier
                        if not place and claim.area not in taken
                    ),
                ),
            )
            for place, draft in enumerate(drafts)
        ]
    keys = {claim.key for claim, _ in earlier}
    # An edit that waits has the last word, and the message that it would replace must end too.
    standing = run.standing(label, MessageState.PENDING, MessageState.LIVE)
    for old in (each for each in standing if each.keys & keys):
        run.note(f"it {'cancels' if facts.cancels else 'no longer includes'} {old.title}", label)
        if run.is_standing(old, MessageState.LIVE):
            take_off_air(old, MessageState.REPLACED, run)
        elif run.is_standing(old, MessageState.PENDING):
            run.update(replace(old, standing=MessageState.SUPERSEDED))
    return []


def areas_with_twin(product: Product, passage: Passage, told: Iterable[tuple[Claim, Bulletin]]) -> set[str]:
    """The areas that already have this alert in its other form, CAP or text."""
    own = _words(f"{passage.body} {passage.calls_to_action}")
    is_update = bool(product.cap and product.cap.references)

    def is_twin(claim: Claim, bulletin: Bulletin) -> bool:
        is_other_form = (_MARK in claim.subject) != bool(product.cap)
        is_alike = claim.subject.startswith(product.category) and not claim.ended and not is_update
        if not (is_other_form and is_alike and abs(bulletin.issued - product.issued) <= _TWINS_WITHIN):
            return False
        said = _words(bulletin.crs.text)
        return len(own & said) >= _LEAST_LIKENESS * min(len(own), len(said)) > 0

    return {claim.area for claim, bulletin in told if is_twin(claim, bulletin)}


def _words(text: str) -> set[str]:
    return set(re.findall(r"[a-z]{4,}", text.lower()))
