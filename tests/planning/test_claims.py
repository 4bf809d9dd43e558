"""What a claim is about. The subjects are as stored bulletins have them."""

import pytest

from formatter.planning import Claim
from formatter.planning.bulletins import subject_for

TORNADO = "KSGF.TO.W.0038"


@pytest.mark.parametrize(
    ("subject", "event", "hazard", "category", "is_test", "stands_alone", "cap_key"),
    [
        (f"{TORNADO}/2024", TORNADO, "TO.W", "", False, False, ""),
        (f"TEST {TORNADO}", TORNADO, "TO.W", "", True, False, ""),
        ("ZFPSGF", "", "", "ZFP", False, False, ""),
        ("TEST SPSSGF@0a1b", "", "", "SPS", True, True, ""),
        ("EVICAP@0a1b", "", "", "EVI", False, True, "0a1b"),
        ("TESTOP", "", "", "TES", False, False, ""),
        ("HWOX Y", "", "", "HWO", False, False, ""),
    ],
)
def test_what_a_claim_is_about(subject, event, hazard, category, is_test, stands_alone, cap_key):
    claim = Claim(subject, "MOC077", event)
    assert (claim.hazard, claim.category, claim.is_test) == (hazard, category, is_test)
    assert (claim.stands_alone, claim.cap_key) == (stands_alone, cap_key)


def test_subjects_are_written_as_they_are_stored():
    assert subject_for("ZFPSGF") == "ZFPSGF"
    assert subject_for("SPSSGF", is_test=True, key="0a1b") == "TEST SPSSGF@0a1b"
