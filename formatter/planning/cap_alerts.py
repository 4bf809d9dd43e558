"""What CAP adds to planning: updates, cancellations, approval, and alerts that also come as text."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from formatter.config import OfficeConfig, ProductOptions, TransmitterConfig
from formatter.planning.bulletins import Bulletin, Claim, own_subject
from formatter.products import Passage, Product
from formatter.products.product import CapFacts

_MARK = own_subject("CAP", "")  # in the subject of an alert, whose AWIPS id ends in CAP
_CIVIL_EMERGENCY = "CEM"
_TWINS_WITHIN = timedelta(minutes=30)
_LEAST_LIKENESS = 0.6  # the share of the shorter one's words that both have


def as_relayed(
    options: ProductOptions, facts: CapFacts, transmitter: TransmitterConfig, config: OfficeConfig
) -> ProductOptions:
    """The options for an alert. Another sender's waits wherever a civil emergency would."""
    options = replace(options, area_list=True, calls_to_action=True)
    civil = config.options(_CIVIL_EMERGENCY, transmitter)
    if facts.is_from_nws or not options.automatic or (civil and civil.automatic):
        return options
    return replace(options, automatic=False, release_minutes=civil.release_minutes if civil else 0)


def refers_to(facts: CapFacts, claim: Claim) -> bool:
    """Whether a claim is for an alert that this one updates or cancels."""
    return claim.subject.endswith(tuple(_MARK + key for key in facts.references))


def is_earlier_version(message: Bulletin, facts: CapFacts) -> bool:
    """Whether an alert updates or cancels a message. One that claims the alert itself is no earlier."""
    is_later = any(claim.subject.endswith(_MARK + facts.key) for claim in message.claims)
    return not is_later and any(refers_to(facts, claim) for claim in message.claims)


def claiming_earlier(draft: Bulletin, name: str, facts: CapFacts, originals: Iterable[Bulletin]) -> Bulletin:
    """An update's draft, which in its areas also speaks for every earlier version of the alert.

    It thus replaces them, and a later cancellation finds it whichever of them that names.
    """
    own = draft.claims[0].subject
    if _MARK not in own:
        return draft
    subjects = {claim.subject for old in originals for claim in old.claims}
    subjects |= {own_subject(name, key) for key in facts.references}
    earlier = (Claim(subject, area) for subject in sorted(subjects - {own}) for area in draft.areas)
    return replace(draft, claims=(*draft.claims, *earlier))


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
