from datetime import UTC, datetime

import pytest
from django.forms import ValidationError

from broadcast.web.time_fields import PastField, UtcField


@pytest.fixture(autouse=True)
def _late_on_the_26th(monkeypatch):
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2026, 4, 26, 23, 10, 30, tzinfo=UTC))


@pytest.mark.parametrize(
    ("field", "written", "meant"),
    [
        (UtcField, "0030z", (27, 0, 30)),
        (UtcField, "21:00", (26, 21, 0)),
        (PastField, " 8:15Z", (26, 8, 15)),
        (PastField, "23:30", (26, 23, 30)),
        (UtcField, "2026-04-28 01:05z", (28, 1, 5)),
        (UtcField, "2026-04-28T01:05-05:00", (28, 6, 5)),
    ],
)
def test_a_time_is_read_as_a_forecaster_means_it(field, written, meant):
    assert field().clean(written) == datetime(2026, 4, *meant, tzinfo=UTC)


@pytest.mark.parametrize("written", ["6:30 PM", "25:00", "teatime"])
def test_anything_else_is_refused_with_an_example(written):
    with pytest.raises(ValidationError, match="Write it like"):
        UtcField().clean(written)
