"""A live stream ends when its listener's login or role does."""

from types import SimpleNamespace

import pytest

from broadcast.console.audio import stream_proxy, views
from broadcast.models import Lease, Membership, Role


@pytest.mark.parametrize(
    "ending",
    [
        lambda client, user: client.logout(),
        lambda client, user: Membership.objects.all().delete(),
        lambda client, user: type(user).objects.update(is_active=False),
        lambda client, user: type(user).objects.update(password="another"),
    ],
    ids=["logout", "role", "account", "password"],
)
def test_stream_ends(client, member, monkeypatch, ending):
    monkeypatch.setattr(stream_proxy, "CHECK_SECONDS", 0)
    monkeypatch.setattr(Lease, "current", lambda office_id: True)
    monkeypatch.setattr(views, "ask", lambda *_: SimpleNamespace(read1=lambda: b"frame", close=lambda: None))
    client.force_login(user := member(Role.VIEWER))
    frames = client.get("/SGF/listen/SGF").streaming_content
    assert [next(frames), next(frames)] == [b"frame", b"frame"]
    ending(client, user)
    assert next(frames, None) is None
