"""The Storm Prediction Center's outline of a watch."""

from datetime import timedelta

from django.utils import timezone

OVER_JLNLIN = "37409470 37409400 36909400 36909470"


def saw(corners, ending=None):
    now = timezone.now()
    ending = ending or f"MO {now:%d%H%M}Z - {now + timedelta(hours=5):%d%H}00Z\n\nLAT...LON {corners}"
    return f"WWUS30 KWNS {now:%d%H%M}\nSAW7\nSPC AWW {now:%d%H%M}\nWW 47 TORNADO {ending}\n".encode()
