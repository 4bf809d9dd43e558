import json
import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest
from django.db import connection
from django.utils import timezone

from broadcast.models import BannerType, Level
from broadcast.monitoring import notifications
from broadcast.monitoring.notifications import notify
from tests.helpers.console_samples import words
from tests.helpers.dripping_server import dripping

ALARM = BannerType("an_alarm", "A feed has gone quiet", "Look at it.")
ALERT = BannerType("an_alert", "A test product came in", "Reject it.", Level.ALERT)


@pytest.fixture
def webhook(office, monkeypatch):
    hook = SimpleNamespace(status=200, notices=[])

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            notice = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            hook.notices += [notice] if hook.status == 200 else []
            self.send_response(hook.status)
            self.end_headers()

        def log_message(self, *arguments):
            pass

    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        hook.url = f"json://kim:hunter2@127.0.0.1:{server.server_port}/"
        yield hook
        server.shutdown()


@pytest.fixture
def titles(office, webhook):
    office.recipients.create(name="Duty phone", url=webhook.url)

    def after(seconds):
        notify(timezone.now() + timedelta(seconds=seconds))
        return [notice["title"].removeprefix("nwrweb SGF (practice): ") for notice in webhook.notices]

    return after


def test_alarms_are_sent_together_by_severity_and_not_once_acknowledged(office, titles, webhook):
    for number in range(30):
        ALARM.report("SGF", f"Feed {number}.")
    ALERT.report("SGF", "A test.")
    office.banners.filter(text="Feed 0.").get().acknowledge("kim")
    assert titles(10) == titles(100) == ["A feed has gone quiet, and 28 more"]
    assert "Feed 1. Look at it." in webhook.notices[0]["message"]


def test_a_condition_that_comes_and_goes_is_sent_once_an_hour(office, titles):
    for minutes, count in ((1, 1), (10, 1), (70, 2)):
        ALARM.clear("SGF")
        ALARM.report("SGF", "The wire.", key="wire")
        office.banners.filter(cleared=None).update(raised=timezone.now() + timedelta(minutes=minutes))
        assert len(titles(60 * minutes + 10)) == count


def test_a_failure_is_shown_and_tried_again(office, titles, webhook, caplog):
    webhook.status = 500
    ALARM.report("SGF", "The wire.")
    assert titles(10) == []
    assert office.banners.get(code="notification_unsent").text == "To Duty phone."
    webhook.status = 200
    assert (titles(20), titles(80)) == ([], ["A feed has gone quiet"])
    assert not office.banners.filter(code="notification_unsent", acknowledged=None)
    assert "hunter2" not in caplog.text


def test_a_recipient_is_tested_and_saved_and_its_address_is_kept_secret(office, focal_point, webhook):
    url, given = "/SGF/settings/notifications/new", {"name": "Phone", "url": webhook.url, "level": "alarm"}
    assert "forms that Apprise knows" in words(focal_point.post(url, given | {"url": "nonesuch://a"}))
    assert "It works" in words(focal_point.post(url, given | {"test": "1"}))
    assert webhook.notices[0]["title"].endswith("a test")
    focal_point.post(url, given)
    url = f"/SGF/settings/notifications/{office.recipients.get().pk}"
    focal_point.post(url, given | {"url": "", "name": "Pager"})
    assert (office.recipients.get().name, office.recipients.get().url) == ("Pager", webhook.url)
    assert "hunter2" not in focal_point.get(url).text
    with connection.cursor() as cursor:
        assert "hunter2" not in cursor.execute("select url from broadcast_recipient").fetchone()[0]


def test_a_banner_that_is_stored_long_after_it_was_dated_is_sent(office, titles):
    ALARM.report("SGF", "The wire.")
    assert len(titles(30)) == 1
    ALARM.report("SGF", "It waited for the database.")
    assert (len(titles(100)), len(titles(200)), len(titles(4000))) == (2, 2, 2)


def test_a_recipient_that_never_finishes_answering_holds_up_no_other(office, titles, monkeypatch):
    monkeypatch.setattr(notifications, "LIMIT_SECONDS", 2)
    with dripping(b"HTTP/1.1 200 OK\r\nServer: ") as port:
        slow = office.recipients.create(name="A slow one", url=f"json://127.0.0.1:{port}/")
        ALARM.report("SGF", "The wire.")
        assert titles(10) == ["A feed has gone quiet"]
    slow.refresh_from_db()
    assert slow.error
