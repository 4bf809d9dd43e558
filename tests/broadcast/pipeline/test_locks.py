"""Two people or workers act at the same moment, each on a connection of their own."""

from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from django.db import connection, transaction
from django.utils import timezone

from broadcast.configuration.changes import Change, ItemKind
from broadcast.configuration.merge import ConflictError
from broadcast.configuration.saving import save
from broadcast.database import exclusive
from broadcast.pipeline import message_actions
from broadcast.pipeline.processing import process_next
from tests.helpers.desk import seen
from tests.helpers.settings_editing import item

pytestmark = [pytest.mark.postgres, pytest.mark.django_db(transaction=True)]


@pytest.fixture
def elsewhere():
    """Starts a call in another thread, and gives its future."""
    with ThreadPoolExecutor(1) as thread:
        yield thread.submit
        thread.submit(lambda: connection.close())


@pytest.fixture
def overlapping(elsewhere):
    """Starts the second action before the first has committed, and gives the second's result."""

    def run(first, second):
        with transaction.atomic():
            first()
            waiting = elsewhere(second)
            # Time to read what the first is about to change, unless a lock prevents that.
            assert not wait([waiting], timeout=0.5).done
        return waiting.result()

    return run


@pytest.mark.parametrize(
    ("first", "second", "reason", "files"),
    [
        (message_actions.approve, message_actions.approve, "Ana has already sent it", 1),
        (message_actions.approve, message_actions.reject, "Ana has already sent it", 1),
        (message_actions.reject, message_actions.approve, "Ana has already rejected it", 0),
    ],
)
def test_the_second_decision_waits_and_is_refused(office, storm, overlapping, first, second, reason, files):
    row = storm.send(office, "forecast").messages.get(transmitter="BRA")
    outcome = overlapping(
        lambda: first(office, seen([row]), "Ana"), lambda: second(office, seen([row]), "Ben")
    )
    assert (outcome.done, outcome.refused) == ([], [(row, reason)])
    assert office.crs_files.count() == files


def test_a_countdown_does_not_send_what_is_being_held(office, storm, overlapping):
    row = storm.send(office, "forecast").messages.get(transmitter="BRA")
    office.messages.filter(pk=row.pk).update(release_at=timezone.now())
    overlapping(
        lambda: message_actions.hold(office, [row.number], "Ana"), lambda: message_actions.release_due(office)
    )
    assert not office.crs_files.exists()


def test_two_workers_plan_a_warning_once(office, storm, lost_tasks, overlapping):
    warning = storm.send(office, "tornado")
    assert overlapping(lambda: process_next("SGF"), lambda: process_next("SGF")) is None
    assert sorted(warning.messages.values_list("transmitter", flat=True)) == ["BRA", "SGF"]


def test_the_second_to_save_a_setting_is_told_of_the_first(office, overlapping):
    opened = item(ItemKind.TRANSMITTER, "BRA")

    def rename(site):
        return lambda: save("SGF", [Change(ItemKind.TRANSMITTER, opened, opened | {"site": site})], by=site)

    with pytest.raises(ConflictError):
        overlapping(rename("Hollister"), rename("Forsyth"))
    assert office.transmitters.get(label="BRA").site == "Hollister"


def test_a_held_lock_is_refused_to_everyone(data_folder, elsewhere):
    def gets(name):
        with exclusive(name) as held:
            return held

    with exclusive("one") as first:
        assert (first, gets("one"), elsewhere(gets, "one").result(), gets("two")) == (
            True,
            False,
            False,
            True,
        )
    assert (gets("one"), elsewhere(gets, "one").result()) == (True, True)
