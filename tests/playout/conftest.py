import pytest

from broadcast.pipeline.practice_mode import set_mode
from tests.playout.studio import Studio


@pytest.fixture
def studio(office):
    """Springfield, operational."""
    set_mode(office, operational=True, by="focal point")
    return Studio(office)
