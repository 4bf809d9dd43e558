import threading

import pytest

from broadcast.delivery import sender
from broadcast.pipeline.practice_mode import set_mode


@pytest.fixture
def office(office, monkeypatch):
    """Operational, with the one transmitter that serves both of the tornado's counties."""
    monkeypatch.setattr(sender, "REST_SECONDS", 0)
    office.transmitters.exclude(label="SGF").delete()
    set_mode(office, operational=True, by="tests")
    return office


@pytest.fixture
def couriers():
    """Waits for deliveries that run in threads."""

    def finish():
        for thread in threading.enumerate():
            if thread.name.startswith("sender"):
                thread.join()

    yield finish
    finish()
