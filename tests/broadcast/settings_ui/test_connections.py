from contextlib import closing

import pytest
from paramiko import ECDSAKey

from broadcast.models import Destination, Feed
from broadcast.operations import connection_tests
from tests.helpers.console_samples import words
from tests.helpers.dripping_server import dripping
from tests.helpers.prosody import PASSWORD
from tests.helpers.sshd import Sshd

FEEDS, DELIVERY = "/SGF/settings/feeds", "/SGF/settings/delivery"
HOST_KEY = f"ecdsa-sha2-nistp256 {ECDSAKey.generate().get_base64()}"


def tried(client, url, data):
    return words(client.post(url, data | {"test": "1"}))


@pytest.mark.parametrize(
    ("url", "has", "lacks"),
    [
        (f"{FEEDS}/weather_gov", "contact", "password"),
        (f"{FEEDS}/nwws", "password", "contact"),
        (f"{FEEDS}/inbox", "quiet_minutes", "address"),
        (DELIVERY, "collect_minutes", "folder"),
        (f"{DELIVERY}?kind=folder", "folder", "host"),
    ],
)
def test_a_page_has_only_the_fields_of_its_kind(focal_point, url, has, lacks):
    fields = focal_point.get(url).context["form"].fields
    assert has in fields
    assert lacks not in fields


def test_api_weather_gov_is_tried_and_then_saved(focal_point, office, nws):
    url = f"{FEEDS}/weather_gov"
    given = {"enabled": "on", "address": nws.url, "contact": "ops@example.org", "poll_seconds": 30}
    assert "It failed: Contact: api.weather.gov needs this." in tried(
        focal_point, url, given | {"contact": ""}
    )
    assert "It works" in tried(focal_point, url, given)
    nws.answers["/products"] = (503, {}, "")
    assert "it answered 503 Service Unavailable" in tried(focal_point, url, given)
    assert not Feed.objects.exists()
    assert "Change api.weather.gov" in words(focal_point.post(url, given, follow=True))
    assert office.feeds.get().address == nws.url
    assert office.audit_entries.latest("pk").text.startswith("feed api.weather.gov")


def test_the_wire_is_tried_with_the_stored_password_which_is_never_shown(focal_point, prosody):
    url = f"{FEEDS}/nwws"
    given = {"enabled": "on", "address": f"127.0.0.1:{prosody.port}", "username": "office@localhost"}
    assert "refused the user name or password" in tried(focal_point, url, given | {"password": "wrong"})
    focal_point.post(url, given | {"password": PASSWORD})
    assert PASSWORD not in focal_point.get(url).text
    assert "It works: it logged in and entered the room." in tried(focal_point, url, given)
    assert "Password: NWWS-OI needs this" in tried(focal_point, url, given | {"address": "127.0.0.1:1"})


def test_sftp_is_tried_and_leaves_nothing(focal_point):
    url = f"{DELIVERY}?kind=sftp"
    with closing(Sshd()) as sshd:
        folder = sshd.new_folder(sshd.root)
        given = {
            "host": "127.0.0.1",
            "port": sshd.port,
            "host_key": sshd.host_keys["ed25519"],
            "collect_minutes": 2,
        }
        given |= {"username": sshd.username, "private_key": sshd.private_key, "folder": str(folder)}
        assert "It works" in tried(focal_point, url, given)
        assert not list(folder.iterdir())
        assert "it has no folder /nowhere" in tried(focal_point, url, given | {"folder": "/nowhere"})
    focal_point.post(url, given)
    assert Destination.objects.get().kind == "sftp"


def test_only_an_admin_chooses_a_folder_on_the_server(focal_point, admin_client, tmp_path):
    url, given = f"{DELIVERY}?kind=folder", {"folder": str(tmp_path), "collect_minutes": 2}
    assert "Only an administrator" in words(focal_point.post(url, given))
    assert "It works" in tried(admin_client, url, given)
    admin_client.post(url, given)
    assert str(Destination.objects.get()) == str(tmp_path)


@pytest.mark.parametrize("kind", ["weather_gov", "ipaws", "nwws", "sftp", "recipient"])
def test_a_test_ends_though_the_server_never_stops_sending(focal_point, monkeypatch, kind):
    monkeypatch.setattr(connection_tests, "LIMIT_SECONDS", 0.3)
    monkeypatch.setenv("no_proxy", "*")
    with dripping(b"HTTP/1.1 200 OK\r\nServer: " if kind != "nwws" else b"") as port:
        server = f"127.0.0.1:{port}"
        given = {"address": server if kind == "nwws" else f"http://{server}", "url": f"json://{server}/"}
        given |= {
            "host": "127.0.0.1",
            "port": port,
            "host_key": HOST_KEY,
            "folder": "in",
            "collect_minutes": 2,
        }
        given |= {"username": "office", "password": "hush", "contact": "ops@example.org", "poll_seconds": 30}
        pages = {"sftp": f"{DELIVERY}?kind=sftp", "recipient": "/SGF/settings/notifications/new"}
        answer = tried(
            focal_point, pages.get(kind, f"{FEEDS}/{kind}"), given | {"name": "A", "level": "alarm"}
        )
    assert "It failed" in answer
    assert "did not finish within 0.3 seconds" in answer
