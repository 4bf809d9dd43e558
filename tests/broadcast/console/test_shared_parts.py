"""One rendering of a part serves every console, until something that it shows has changed."""

import errno
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from functools import partial
from itertools import count
from threading import Event, Semaphore
from types import SimpleNamespace
from uuid import uuid4

import pytest
from django.core.cache.backends.filebased import FileBasedCache
from django.core.files import locks
from django.test import Client
from django.utils import timezone

from broadcast.models import Airing, Banner, Lease, Role
from broadcast.monitoring.banners import restate
from broadcast.pipeline import message_actions
from broadcast.pipeline.transmitter_controls import change_suite, play_next
from broadcast.playout.banners import SILENCE
from broadcast.web import shared_renderings
from nwrweb import wsgi
from tests.helpers import clock
from tests.helpers.console_samples import aired, playing
from tests.helpers.page_reading import HTMX, words

pytestmark = pytest.mark.slow

OF_THE_AIR = ("overview/board", "overview/transmitters", "broadcast", "broadcast/BRA")
PATIENCE = 30  # seconds; it only ends a test that would hang


@pytest.fixture(autouse=True)
def stopped_clock():
    """Time alone refreshes a part, which would hide a change that is missed."""
    now = timezone.now()
    clock.stop_at(now)


@pytest.fixture
def consoles(member):
    clients = {role: Client(headers=HTMX) for role in Role}
    for role, client in clients.items():
        client.force_login(member(role))
    return clients


def refreshed_by(client, paths, change):
    stamps = {path: client.get(f"/SGF/{path}", headers=HTMX)["Live-Stamp"] for path in paths}
    change()
    answers = {
        path: client.get(f"/SGF/{path}", headers=HTMX | {"Live-Stamp": stamps[path]}) for path in paths
    }
    return tuple(path for path, response in answers.items() if response.status_code == 200)


def test_a_part_is_rendered_once_and_again_only_for_those_who_may_act_on_it(office, storm, consoles):
    playing(office)
    storm.send(office, "tornado")
    renderings = {
        path: [role for role, client in consoles.items() if client.get(f"/SGF/{path}").templates]
        for path in ("overview/events", *OF_THE_AIR)
    }
    assert renderings == {
        "overview/events": [Role.VIEWER],
        "overview/board": [Role.VIEWER],
        "overview/transmitters": [Role.VIEWER],
        "broadcast": [Role.VIEWER, Role.FORECASTER],
        "broadcast/BRA": [Role.VIEWER, Role.FORECASTER],
    }


@pytest.mark.parametrize("path", ["broadcast", "broadcast/BRA"])
def test_a_shared_part_has_nothing_of_the_user_who_asked_first(office, storm, consoles, path):
    playing(office)
    storm.send(office, "tornado")
    change_suite(office, office.transmitters.all(), "High", "a colleague")
    first, viewers = (consoles[role].get(f"/SGF/{path}") for role in (Role.ADMIN, Role.VIEWER))
    assert vars(first.context["request"]) == {"office": office, "role": Role.FORECASTER}
    assert [name for name in ("user", "perms", "csrf_token", "messages") if name in first.context] == []
    for action in ("Change Suite", "Back to automatic", "Remove"):
        assert (action in words(first), action in words(viewers)) == (True, False)


@pytest.mark.parametrize(("stamps", "renderings"), [("aaaaaaaa", 1), ("abcdefgh", 2)])
def test_those_who_ask_during_a_rendering_share_it_or_the_next(monkeypatch, stamps, renderings):
    key, began, arrived, made = str(uuid4()), Event(), Semaphore(0), []
    ticks = count()
    monkeypatch.setattr(shared_renderings, "time", SimpleNamespace(time=lambda: next(ticks)))
    lock = locks.lock
    monkeypatch.setattr(locks, "lock", lambda *given: arrived.release() or lock(*given))

    def render():
        made.append(f"rendering {len(made) + 1}")
        if not began.is_set():
            began.set()
            assert all(arrived.acquire(timeout=PATIENCE) for _ in stamps)
        return stamps[len(made) - 1], made[-1]

    with ThreadPoolExecutor(len(stamps)) as threads:
        threads.submit(shared_renderings.render_once, key, stamps[0], render)
        began.wait(PATIENCE)
        others = list(
            threads.map(lambda stamp: shared_renderings.render_once(key, stamp, render), stamps[1:])
        )
    assert len(made) == renderings
    assert {each.content for each in others} == {made[-1]}


def test_a_part_is_still_served_when_it_cannot_be_stored(office, forecaster, monkeypatch):
    def full_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(FileBasedCache, "_write_content", full_disk)
    assert "Branson" in words(forecaster.get("/SGF/broadcast", headers=HTMX))


def test_slow_views_do_not_hold_up_the_banners(monkeypatch):
    started, finish = Semaphore(0), Event()

    def view(environ, start_response):
        started.release()
        return environ["PATH_INFO"] == "/SGF/pulse" or finish.wait(PATIENCE)

    monkeypatch.setattr(wsgi, "_django", view)
    with ThreadPoolExecutor(12) as server:
        slow = [server.submit(wsgi.application, {"PATH_INFO": "/SGF/broadcast"}, None) for _ in range(12)]
        assert all(started.acquire(timeout=PATIENCE) for _ in range(8))
        assert wsgi.application({"PATH_INFO": "/SGF/pulse"}, None)
        assert not any(each.done() for each in slow)
        finish.set()


def test_each_change_to_the_air_refreshes_the_parts_that_show_it(office, forecaster, storm):
    def after(change):
        return refreshed_by(forecaster, OF_THE_AIR, change)

    assert after(lambda: None) == ()
    assert after(lambda: playing(office)) == OF_THE_AIR
    assert after(lambda: storm.send(office, "tornado")) == OF_THE_AIR
    branson, fordland = office.messages.order_by("transmitter")
    assert after(lambda: aired(branson, 5, outcome=Airing.Outcome.PLAYING)) == OF_THE_AIR
    end = partial(office.airings.update, outcome=Airing.Outcome.AIRED)
    assert after(lambda: end(ended=timezone.now())) == ("broadcast/BRA",)
    assert after(lambda: end(ended=timezone.now() - timedelta(seconds=9))) == OF_THE_AIR
    assert after(lambda: SILENCE.report(office.id, "Silent.", key="BRA")) == OF_THE_AIR
    assert after(lambda: SILENCE.clear(office.id)) == OF_THE_AIR
    assert after(lambda: aired(fordland, 5, outcome=Airing.Outcome.PLAYING)) == OF_THE_AIR[:-1]
    assert after(lambda: change_suite(office, office.transmitters.all(), "High", "me")) == OF_THE_AIR
    assert after(lambda: play_next(office, branson.number, "me")) == OF_THE_AIR
    assert after(lambda: message_actions.remove(office, {branson.number}, "me")) == OF_THE_AIR
    assert after(office.save) == OF_THE_AIR
    assert after(Lease.objects.all().delete) == OF_THE_AIR


def test_an_airing_between_two_refreshes_of_an_idle_transmitter_is_shown(office, forecaster, storm):
    playing(office)
    branson = storm.send(office, "tornado").messages.get(transmitter="BRA")
    assert refreshed_by(forecaster, OF_THE_AIR, lambda: aired(branson)) == OF_THE_AIR


def test_the_board_follows_edits_faults_and_events_without_messages(office, forecaster, storm, waiting):
    def after(change):
        return refreshed_by(forecaster, ("overview/board", "overview/events"), change)

    row = waiting("tornado")[0]
    edited = replace(row.crs, text="Take cover.")
    assert "overview/board" in after(
        lambda: message_actions.edit(office, row.number, row.revision, edited, "me")
    )
    assert after(
        lambda: Banner.objects.create(office=office, raised=timezone.now() + timedelta(seconds=1))
    ) == ("overview/board",)
    assert after(office.events.all().delete) == ("overview/board", "overview/events")


def test_an_outside_bmh_s_cycle_follows_delivery(office, forecaster, storm):
    office.plays = False
    office.save()
    storm.send(office, "tornado")
    assert refreshed_by(forecaster, ["broadcast/BRA"], lambda: office.crs_files.update(awaits_delivery=True))


def test_a_banner_whose_cause_changes_is_shown_anew(office, forecaster):
    restate(SILENCE, office.id, "One cause.", key="BRA")
    both = ("pulse", "alerts")
    assert refreshed_by(forecaster, both, lambda: restate(SILENCE, office.id, "Another.", key="BRA")) == both
