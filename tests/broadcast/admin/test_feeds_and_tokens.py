import re

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Destination, Feed, Role, Token

_KEY = Ed25519PrivateKey.generate()
PUBLIC = _KEY.public_key().public_bytes(serialization.Encoding.OpenSSH, serialization.PublicFormat.OpenSSH)
PRIVATE = _KEY.private_bytes(
    serialization.Encoding.PEM, serialization.PrivateFormat.OpenSSH, serialization.NoEncryption()
).decode()

TOKEN = {"name": "LDM", "scope": "post", "offices": ["SGF"], "requests_a_minute": 600}
FEED = {"office": "SGF", "kind": "nwws", "enabled": "on", "poll_seconds": 30}
FEED |= {"address": "127.0.0.1:1", "username": "office", "password": "a secret"}
SFTP = {"office": "SGF", "kind": "sftp", "collect_minutes": 2, "folder": "in", "host": "127.0.0.1", "port": 1}
SFTP |= {"username": "nwr", "host_key": PUBLIC.decode(), "private_key": PRIVATE}


@pytest.fixture
def client(client, member):
    client.force_login(member(Role.ADMIN))
    return client


def errors(answer):
    return str(answer.context["errors"]) if answer.status_code == 200 else ""


def test_token_is_shown_once_and_stored_hashed(client, office, storm):
    answer = client.post("/admin/broadcast/token/add/", TOKEN)
    secret = re.search(r"nwr_[\w-]{43}", answer.text)[0]
    assert "no-store" in answer["Cache-Control"]
    assert secret not in str([*Token.objects.values(), *office.audit_entries.values(), answer.cookies])
    page = f"/admin/broadcast/token/{Token.objects.get().pk}/change/"
    assert secret not in client.get(page).text
    assert client.post(page, TOKEN | {"name": "AWIPS"}).status_code == 302
    assert Token.find(secret).name == "AWIPS"
    assert set(office.audit_entries.values_list("action", flat=True)) == {"added", "changed"}


def test_an_offices_admin_makes_and_sees_tokens_for_that_office_alone(client):
    set_up_office("TSA")
    assert errors(client.post("/admin/broadcast/token/add/", TOKEN | {"offices": ["SGF", "TSA"]}))
    client.post("/admin/broadcast/token/add/", TOKEN | {"every_office": "on"})
    token = Token.objects.get(every_office=False)
    assert "LDM</a></th>" in client.get("/admin/broadcast/token/").text
    token.offices.add("TSA")
    assert "LDM</a></th>" not in client.get("/admin/broadcast/token/").text


@pytest.mark.parametrize(
    ("model", "form", "secret", "moved"),
    [(Feed, FEED, "password", {"address": "127.0.0.1:2"}), (Destination, SFTP, "private_key", {"port": 2})],
    ids=["feed", "destination"],
)
def test_secret_is_kept_but_never_shown_nor_sent_elsewhere(client, caplog, model, form, secret, moved):
    base = f"/admin/broadcast/{model._meta.model_name}"
    assert errors(client.post(f"{base}/add/", form)) == ""
    page, telling = f"{base}/{model.objects.get().pk}/change/", max(form[secret].split("\n"), key=len)
    assert telling not in client.get(page).text + client.post(page, form | {"kind": ""}).text + caplog.text
    assert errors(client.post(page, form | {secret: "", "username": "other"})) == ""
    assert getattr(model.objects.get(username="other"), secret) == form[secret].strip()
    assert "needs this" in errors(client.post(page, form | {secret: ""} | moved))


@pytest.mark.parametrize(
    ("model", "form", "cause"),
    [
        ("feed", FEED | {"address": "127.0.0.1:port"}, "Give it in the form"),
        ("feed", FEED | {"kind": "weather_gov", "contact": "ops@example.org"}, "Give it in the form"),
        ("feed", FEED | {"kind": "weather_gov"}, "api.weather.gov needs this"),
        ("destination", SFTP | {"host_key": "SHA256:abc"}, "no public key in it"),
        ("destination", SFTP | {"host_key": "ssh-ed25519 AAAAC3Nz"}, "no public key in it"),
        ("destination", SFTP | {"private_key": PUBLIC.decode()}, "not an Ed25519"),
        ("destination", SFTP | {"kind": "folder"}, "full path of a folder that exists"),
    ],
)
def test_mistakes_are_named(client, model, form, cause):
    assert cause in errors(client.post(f"/admin/broadcast/{model}/add/", form))


def test_destination_cannot_be_an_inbox(client, office):
    form = SFTP | {"kind": "folder", "folder": office.folder("inbox")}
    assert "must lie outside" in errors(client.post("/admin/broadcast/destination/add/", form))


def test_reloading_the_page_of_a_new_token_makes_no_second(client):
    client.post("/admin/broadcast/token/add/", TOKEN)
    assert "already a token of this name" in errors(client.post("/admin/broadcast/token/add/", TOKEN))
    client.post("/admin/broadcast/token/add/", TOKEN | {"scope": "read"})
    assert sorted(Token.objects.values_list("scope", flat=True)) == ["post", "read"]


def test_an_office_that_a_token_loses_has_it_in_its_trail(admin_client, office):
    set_up_office("TSA")
    admin_client.post("/admin/broadcast/token/add/", TOKEN)
    admin_client.post(
        f"/admin/broadcast/token/{Token.objects.get().pk}/change/", TOKEN | {"offices": ["TSA"]}
    )
    assert [each.action for each in office.audit_entries.order_by("pk")] == ["added", "changed"]
