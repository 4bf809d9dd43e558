import time
from argparse import ArgumentParser
from datetime import timedelta
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from broadcast.configuration.new_office import set_up_office
from broadcast.demonstration.storm import OFFICE, Step, quiet_day, storm
from broadcast.management.base import ReportingCommand
from broadcast.models import Office
from broadcast.models.products import DEMONSTRATION
from broadcast.pipeline import message_actions
from broadcast.pipeline.intake import receive

_QUIET, _STORM = timedelta(minutes=3), timedelta(minutes=8)
_PLANNING_WAIT_SECONDS = 20  # for a worker to plan the quiet day


class Command(ReportingCommand):
    help = "Play an invented quiet day and then a storm over Springfield (SGF), in practice mode only."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--at-once", action="store_true", help="send every product now, without waiting")

    def handle(self, *args: Any, **options: Any) -> None:
        office, _ = set_up_office(OFFICE)
        # Each storm has its own ETNs, or it would be taken for a repeat of the last.
        etn = 1 + max(
            (event.number for event in office.events.filter(products__source=DEMONSTRATION)), default=0
        )
        start = timezone.now() - (_QUIET + _STORM if options["at_once"] else timedelta())
        for step in quiet_day(start, etn):
            self._send(step, office)
        pending = office.messages.pending(timezone.now()).filter(product__source=DEMONSTRATION)
        for _ in range(_PLANNING_WAIT_SECONDS):
            if not office.products.waiting().exists():
                break
            time.sleep(1)
        # The quiet day's forecast should be heard, and the storm's is left for the visitor to approve.
        message_actions.approve(office, dict(pending.values_list("number", "revision")), DEMONSTRATION)
        for step in storm(start + _QUIET, etn):
            self._send(step, office)

    def _send(self, step: Step, office: Office) -> None:
        time.sleep(max(0, (step.time - timezone.now()).total_seconds()))
        office.refresh_from_db()
        if office.operational:
            raise CommandError(f"{office} is operational, so no demonstration is played")
        [receipt] = receive(step.text.encode(), DEMONSTRATION, office, within=[OFFICE])
        self.line({"source": step.name, **receipt.fields()}, f"Demonstration: {receipt}")
