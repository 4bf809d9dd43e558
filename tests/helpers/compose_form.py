"""What a browser sends from the Compose page."""

from tests.helpers.console_samples import GREENE

COMPOSE = "/SGF/compose"


def form(**changes):
    usual = {"ticket": "1", "code": "ADR", "text": "Hwy 65 is closed.", "language": "ENG", "lasts": "60"}
    return usual | {"areas": [GREENE], "tone": "NONE", "send": "1"} | changes


def emergency(**changes):
    return form(code="CEM", tone="ALERT") | changes
