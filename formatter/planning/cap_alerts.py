"""What CAP adds to planning: updates, cancellations, approval, and alerts that also come as text."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from formatter.config import OfficeConfig, ProductOptions, TransmitterConfig
from formatter.planning.bulletins import Bulletin, Claim, subject_for
from formatter.products import Passage, Product
from formatter.products.product import CapFacts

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


def is_earlier_version(message: Bulletin, facts: CapFacts) -> bool:
    """Whether an alert updates or cancels a message. One that claims the alert itself is no earlier."""
    claimed = {claim.cap_key for claim in message.claims}
    return facts.key not in claimed and not claimed.isdisjoint(facts.references)


def claiming_earlier(
    draft: Bulletin, product: Product, facts: CapFacts, originals: Iterable[Bulletin]
) -> Bulletin:
    """An update's draft, which in its areas also speaks for every earlier version of the alert.

    It thus replaces them, and a later cancellation finds it whichever of them that names.
    """
    own = draft.claims[0].subject
    if not draft.claims[0].cap_key:
        return draft
    subjects = {claim.subject for old in originals for claim in old.claims}
    subjects |= {subject_for(product.awips_id, is_test=product.is_test, key=key) for key in facts.references}
    earlier = (Claim(subject, area) for subject in sorted(subjects - {own}) for area in draft.areas)
    return replace(draft, claims=(*draft.claims, *earlier))


def areas_with_twin(product: Product, passage: Passage, told: Iterable[tuple[Claim, Bulletin]]) -> set[str]:
    """The areas that already have this alert in its other form, CAP or text."""
    own = _words(f"{passage.body} {passage.calls_to_action}")
    is_update = bool(product.cap and product.cap.references)

    def is_twin(claim: Claim, bulletin: Bulletin) -> bool:
        is_other_form = bool(claim.cap_key) != bool(product.cap)
        is_alike = claim.category == product.category and not (claim.is_test or claim.ended or is_update)
        if not (is_other_form and is_alike and abs(bulletin.issued - product.issued) <= _TWINS_WITHIN):
            return False
        said = _words(bulletin.crs.text)
        return len(own & said) >= _LEAST_LIKENESS * min(len(own), len(said)) > 0

    return {claim.area for claim, bulletin in told if is_twin(claim, bulletin)}


def _words(text: str) -> set[str]:
    return set(re.findall(r"[a-z]{4,}", text.lower()))
