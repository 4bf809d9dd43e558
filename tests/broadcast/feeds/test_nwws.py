import logging
from contextlib import closing

import pytest
from django.db import OperationalError

from broadcast.feeds import nwws, nwws_client
from broadcast.feeds.main import FeedThreads
from broadcast.feeds.nwws_sequence import GapFinder
from broadcast.models import Feed, Product
from tests.helpers.prosody import PASSWORD
from tests.helpers.servers import free_port, wait_for

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def listen(office, prosody):
    def start(password=PASSWORD, first=""):
        address = f"{first} 127.0.0.1:{prosody.port}".strip()
        office.feeds.create(
            kind=Feed.Kind.NWWS, address=address, username="office@localhost", password=password
        )
        fetchers.follow_set_up()

    with closing(FeedThreads()) as fetchers:
        yield start


def planned(count):
    done = Product.objects.exclude(status="waiting").order_by("pk")
    wait_for(lambda: done.count() >= count, lambda: f"products ({error()})", 40)
    return list(done.all())


def error():
    return Feed.objects.get().error


def test_only_what_concerns_the_office_is_kept(prosody, listen, storm, office):
    listen()
    elsewhere = storm["severe_thunderstorm"].replace("SGF", "OUN").replace("MOC", "TXC")
    prosody.publish(elsewhere, "SXUS50 KWAL 010000\n\n12 34 56\n", storm["tornado"])
    [product] = planned(1)
    assert product.text == storm["tornado"]
    assert product.source == "NWWS-OI"
    assert office.messages.exists()
    assert not office.banners.exists()
    wait_for(lambda: Feed.objects.get().heard, "its health")


def test_what_came_while_it_was_away_is_read_from_the_room(prosody, listen, storm):
    prosody.publish(storm["tornado"])
    listen()
    assert planned(1)[0].awips_id == "TORSGF"


def test_comes_back_after_the_server_does(prosody, listen, storm):
    listen()
    wait_for(prosody.logins, "a login")
    prosody.close()
    wait_for(error, "the fault to show")
    prosody.start()
    prosody.publish(storm["tornado"])
    assert planned(1)[0].awips_id == "TORSGF"
    wait_for(lambda: not error(), "the fault to clear")


def test_reconnects_after_silence(prosody, listen, monkeypatch, caplog):
    assert nwws_client.SILENT_SECONDS == 5 * 60
    monkeypatch.setattr(nwws_client, "SILENT_SECONDS", 0.3)
    listen()
    wait_for(lambda: prosody.logins() >= 3, "two reconnections")
    wait_for(lambda: "the room fell silent" in caplog.text, "the log to say why")


def test_product_waits_while_the_database_is_away(prosody, listen, storm, monkeypatch):
    receive = nwws.receive

    def away_once(*arguments, **options):
        monkeypatch.setattr(nwws, "receive", receive)
        raise OperationalError

    monkeypatch.setattr(nwws, "receive", away_once)
    listen()
    prosody.publish(storm["tornado"])
    assert planned(1)[0].awips_id == "TORSGF"


def test_wrong_password_is_named_but_never_logged(listen, caplog):
    caplog.set_level(logging.DEBUG)
    listen("not the right one")
    assert wait_for(error, "the fault") == "the server refused the user name or password"
    assert "not the right one" not in caplog.text


def test_untrusted_certificate_gets_no_password(prosody, listen, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    listen()
    assert wait_for(error, "the fault") == "the server's certificate is not trusted"
    assert prosody.logins() == 0


@pytest.mark.parametrize("prosody", [{"tls": False}], indirect=True)
def test_server_without_starttls_gets_no_password(prosody, listen):
    listen()
    assert wait_for(error, "the fault") == "the server offers no safe way to log in"
    assert prosody.logins() == 0


def test_the_next_address_is_tried_when_one_fails(prosody, listen, storm):
    listen(first=f"127.0.0.1:{free_port()},")
    prosody.publish(storm["tornado"])
    assert planned(1)[0].awips_id == "TORSGF"


def test_a_dead_link_is_found_by_a_ping(prosody, listen, storm, monkeypatch):
    assert 2 * nwws_client.PING_SECONDS < 60
    monkeypatch.setattr(nwws_client, "PING_SECONDS", 1)
    listen()
    prosody.publish(storm["tornado"])
    planned(1)
    prosody.freeze()
    assert wait_for(error, "the fault") == "the server did not answer a ping"


def test_a_gap_raises_a_banner(prosody, listen, storm, office):
    listen()
    prosody.publish(storm["outlook"], storm["tornado"], ids=["77.10", "77.13"])
    assert wait_for(office.banners.filter(code="wire_gap").first, "a banner").text.startswith(
        "2 went missing"
    )


def test_a_gap_is_left_to_api_weather_gov_where_there_is_that_feed(
    prosody, listen, storm, office, monkeypatch
):
    asked = []
    monkeypatch.setattr(nwws, "poll_soon", asked.append)
    listen()
    office.feeds.create(kind=Feed.Kind.WEATHER_GOV)
    prosody.publish(storm["outlook"], storm["tornado"], ids=["77.10", "77.13"])
    assert wait_for(lambda: asked, "a poll") == ["SGF"]
    assert not office.banners.filter(code="wire_gap").exists()


@pytest.mark.parametrize(
    ("ids", "missing"),
    [
        ("7.1 7.2 7.5", 2),
        ("7.1 7.3 7.2", 0),
        ("7.1 7.2 7.3 7.1 7.2 7.4", 0),
        ("7.900 8.1 8.2 7.901", 0),
        ("7.90000 7.1 7.3", 1),
        ("7.1 x 7. 7.2", 0),
    ],
    ids=["gap", "out of order", "history", "new process", "counter starts again", "no id"],
)
def test_sequence(ids, missing):
    sequence = GapFinder()
    for each in ids.split():
        sequence.note(each, 0)
    assert (sequence.overdue(1), sequence.overdue(10)) == (0, missing)
