"""The demonstration storm's products, as fixtures for the running application."""

from datetime import timedelta

from django.utils import timezone

from broadcast.demonstration.storm import storm
from broadcast.pipeline.intake import receive


class Storm:
    """`storm["tornado"]` is a product's text; broadcast/demonstration/products/ has the names."""

    def __init__(self, etn=1, minutes_ago=8):
        steps = storm(timezone.now() - timedelta(minutes=minutes_ago), etn)
        self.texts = {step.name: step.text for step in steps}

    def __getitem__(self, name):
        return self.texts[name]

    def send(self, office, *names):
        """Send these products, or else all. Gives the last one's row."""
        for name in names or self.texts:
            [receipt] = receive(self[name].encode(), "tests", office)
        [row] = (row for row in receipt.stored if row.office_id == office.id)
        row.refresh_from_db()
        return row
