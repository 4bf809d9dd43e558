import pytest

from broadcast.pipeline import intake


@pytest.fixture
def lost_tasks(monkeypatch):
    """Products are stored, and no worker is woken."""
    monkeypatch.setattr(intake, "wake", lambda *task: None)


@pytest.fixture
def hold(office):
    """Makes a hazard or product wait for approval."""

    def set_pending(key):
        config = office.product_configs.get(key=key)
        config.options["automatic"] = False
        config.save()

    return set_pending
