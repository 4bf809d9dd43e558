"""Walks a tornado warning to each kind of outcome on SGF, and checks that everyone who tells of it agrees."""

import csv
import io
import re
from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.cache import cache

from broadcast.air.same import receiver
from broadcast.configuration.changes import ItemKind
from broadcast.delivery.sender import deliver
from broadcast.models import Lease, Token
from broadcast.pipeline import message_actions
from broadcast.pipeline.editing import edit_alert
from broadcast.pipeline.intake import receive
from broadcast.pipeline.practice_mode import set_mode
from broadcast.pipeline.transmitter_controls import change_suite, send_signal
from broadcast.playout import as_run_log
from broadcast.status.heard_states import Heard
from broadcast.status.unheard_warnings import watch_warnings
from tests.helpers.console_samples import playing
from tests.helpers.settings_editing import change
from tests.helpers.storm import Storm
from tests.helpers.studio import TONED


class Night:
    """An operational office of one transmitter in the storm's way. The pages are asked about `product`."""

    def __init__(self, studio, monkeypatch):
        self.studio, self.office, self.monkeypatch = studio, studio.office, monkeypatch
        self.office.transmitters.exclude(label="SGF").delete()
        set_mode(self.office, operational=True, by="tests")
        playing(self.office)
        self.storm, self.product = Storm(), None

    def issue(self, name="tornado", **options):
        if options:
            change(ItemKind.PRODUCT, "TO.W", **options)
        self.product = self.storm.send(self.office, name)
        return self.message

    @property
    def message(self):
        return self.product.messages.exclude(kind="removal").latest("number")

    def leave_to_bmh(self):
        change(ItemKind.OFFICE, plays=False)
        self.office.refresh_from_db()


def waiting(night):
    night.issue()


def late(night):
    night.issue()
    night.studio.skip(minutes=2)


def on_air(night):
    night.issue()
    night.studio.play(2)


def toned(night):
    night.issue()
    night.studio.play(40)


def toned_by_its_follow_up(night):
    night.issue()
    night.storm.send(night.office, "tornado_update")
    night.studio.play(40)


def replaced_while_it_waits(night):
    night.issue()
    night.storm.send(night.office, "tornado_update")


def replaced_while_the_carrier_is_off(night):
    carrier_off(night)
    night.storm.send(night.office, "tornado_update")


def toned_before_its_follow_up(night):
    toned(night)
    night.storm.send(night.office, "tornado_update")


def toned_for_the_wrong_county(night):
    def verify(audio, headers):
        return receiver.verify(audio, [each.replace("029077", "029213") for each in headers])

    night.monkeypatch.setattr(as_run_log, "verify", verify)
    toned(night)


def playout_dies_in_the_header(night):
    on_air(night)
    Lease.objects.all().delete()


def known_only_from_its_follow_up(night):
    night.issue("tornado_update")
    night.studio.play(40)


def toned_only_in_practice(night):
    set_mode(night.office, operational=False, by="tests")
    [receipt] = receive(night.storm["tornado"].encode(), "a feed", None)
    night.product = receipt.stored[0]
    night.studio.play(40)
    set_mode(night.office, operational=True, by="tests")
    night.studio.play(70)


def pending(night):
    return night.issue(automatic=False, release_minutes=0)


def rejected(night):
    row = pending(night)
    message_actions.reject(night.office, {row.number: row.revision}, "kim")


def put_off(night):
    row = pending(night)
    edit_alert(
        row, ["SGF"], row.crs, replace(row.crs, effective=row.crs.effective + timedelta(minutes=20)), "kim"
    )
    message_actions.approve(night.office, {night.message.number: night.message.revision}, "kim")


def removed(night):
    toned(night)
    message_actions.remove(night.office, [night.message.number], "kim")


def held_by_a_forced_suite(night):
    toned(night)
    night.studio.skip(seconds=5)
    change_suite(night.office, night.office.transmitters.all(), "General", "kim")


def carrier_off(night):
    send_signal(night.office, night.office.transmitters.all(), "TXF", "kim")
    night.studio.play(30)
    toned(night)


def file_written(night):
    night.leave_to_bmh()
    night.issue()


def file_left_lying(night):
    file_written(night)
    night.studio.skip(minutes=2)


def file_collected(night):
    file_written(night)
    for path in night.office.folder("ready").iterdir():
        path.unlink()
    deliver(night.office)


def follow_up_collected_but_not_the_tones(night):
    file_written(night)
    night.studio.skip(minutes=2)
    night.storm.send(night.office, "tornado_update")
    next(night.office.folder("ready").glob("STLSVS*")).unlink()
    deliver(night.office)


def only_a_follow_up_collected(night):
    night.leave_to_bmh()
    night.issue("tornado_update")
    for path in night.office.folder("ready").iterdir():
        path.unlink()
    deliver(night.office)


def toned_and_then_left_to_bmh(night):
    toned(night)
    night.leave_to_bmh()


def collected_and_then_played_here(night):
    file_collected(night)
    change(ItemKind.OFFICE, plays=True)
    night.office.refresh_from_db()


OUTCOMES = [
    (waiting, Heard.WAITING, "warn"),
    (late, Heard.LATE, "bad"),
    (on_air, Heard.ON_AIR, "warn"),
    (toned, Heard.TONED, "good"),
    (toned_by_its_follow_up, Heard.TONED, "good"),
    (replaced_while_it_waits, Heard.WAITING, "warn"),
    (replaced_while_the_carrier_is_off, Heard.CARRIER_OFF, "bad"),
    (toned_before_its_follow_up, Heard.TONED, "good"),
    (toned_for_the_wrong_county, Heard.BAD_TONES, "bad"),
    (playout_dies_in_the_header, Heard.SILENT, "bad"),
    (known_only_from_its_follow_up, Heard.UNTONED, "warn"),
    (toned_only_in_practice, Heard.UNTONED, "warn"),
    (pending, Heard.PENDING, "bad"),
    (rejected, Heard.REJECTED, "bad"),
    (put_off, Heard.HELD, "bad"),
    (removed, Heard.REMOVED, "bad"),
    (held_by_a_forced_suite, Heard.HELD, "bad"),
    (carrier_off, Heard.CARRIER_OFF, "bad"),
    (file_written, Heard.UNCOLLECTED, "warn"),
    (file_left_lying, Heard.LATE, "bad"),
    (file_collected, Heard.COLLECTED, "good"),
    (follow_up_collected_but_not_the_tones, Heard.LATE, "bad"),
    (only_a_follow_up_collected, Heard.UNTONED, "warn"),
]


@pytest.fixture
def night(studio, monkeypatch):
    monkeypatch.setattr("broadcast.console.overview.Health.doubt", "")  # no worker or feed runs here
    return Night(studio, monkeypatch)


def chip(client, path, after):
    """The first answer that a page gives after a piece of its markup."""
    text = client.get(f"/SGF/{path}").text
    return re.search(r'class="chip heard \w*">([^<]+)', text[text.index(after) :])[1]


def overview(client):
    """The verdict's colour and the board's cells."""
    cache.clear()
    text = client.get("/SGF/overview/board").text
    return re.search(r'class="verdict (\w+)', text)[1], re.findall(r'class="cell .*?<strong>([^<]+)', text)


def reported(client, **period):
    response = client.get("/SGF/report.csv", period)
    return list(csv.DictReader(io.StringIO(b"".join(response.streaming_content).decode("utf-8-sig"))))


def pages_say(night, client, program):
    row, product = night.message, night.product
    api = program.get(f"/api/offices/SGF/messages/{row.number}").json()["heard"]["state"]
    return {
        "message": chip(client, f"messages/{row.number}", 'id="heard"'),
        "product": chip(client, f"products/{product.pk}", 'id="outcome"'),
        "trace": chip(client, f"products/{product.pk}", f'id="message-{row.number}"'),
        "products": chip(client, "products", f'id="product-{product.pk}"'),
        "event": chip(client, f"events/{night.office.events.get().pk}", f'id="status-{row.number}"'),
        "report": chip(client, "report", "<summary"),
        "csv": reported(client)[-1]["outcome"],
        "api": Heard[api.upper()].label,
    }


@pytest.mark.parametrize(("steps", "state", "colour"), OUTCOMES, ids=[each[0].__name__ for each in OUTCOMES])
def test_all_agree_on_a_warning_in_force(night, forecaster, bearer, steps, state, colour):
    steps(night)
    program = bearer(Token.Scope.READ)
    said = pages_say(night, forecaster, program)
    assert said == dict.fromkeys(said, state.label)
    assert overview(forecaster) == (colour, [state.label])
    metric = f'nwrweb_warnings{{office="SGF",progress="{state.progress.name.lower()}"}} 1.0'
    assert metric in program.get("/metrics").text
    watch_warnings(night.office, night.studio.now)
    is_kept_off = state in (Heard.REJECTED, Heard.REMOVED, Heard.HELD, Heard.CARRIER_OFF)
    assert ("unheard" in night.studio.banners(cleared=None)) == is_kept_off


@pytest.mark.parametrize(
    ("steps", "state"),
    [
        (waiting, Heard.MISSED),
        (replaced_while_it_waits, Heard.MISSED),
        (pending, Heard.MISSED),
        (removed, Heard.TONED),
        (toned_and_then_left_to_bmh, Heard.TONED),
        (collected_and_then_played_here, Heard.COLLECTED),
    ],
)
def test_all_agree_once_it_has_expired(night, forecaster, bearer, steps, state):
    steps(night)
    night.studio.skip(minutes=59)
    said = pages_say(night, forecaster, bearer(Token.Scope.READ))
    assert said == dict.fromkeys(said, state.label)
    watch_warnings(night.office, night.studio.now)
    assert bool({"lapsed", "expired_unaired"} & set(night.studio.banners())) == (state is Heard.MISSED)


def test_a_transmitter_out_of_service_stays_on_the_overview(studio, forecaster, storm, bearer):
    playing(studio.office)
    row = storm.send(studio.office, "tornado").messages.get(transmitter="BRA")
    studio.play(40)
    change(ItemKind.TRANSMITTER, "BRA", enabled=False)
    assert overview(forecaster) == ("warn", ["Out of service", "Toned"])
    assert chip(forecaster, f"messages/{row.number}", 'id="heard"') == "Out of service"
    assert "Out of service" in forecaster.get("/SGF/overview/transmitters").text


def test_an_emergency_stays_in_force_when_its_only_transmitter_leaves_service(night, forecaster):
    night.studio.send("CEM", **TONED)
    change(ItemKind.TRANSMITTER, "SGF", enabled=False)
    assert overview(forecaster) == ("bad", ["Out of service"])
    watch_warnings(night.office, night.studio.now)
    assert "unheard" in night.studio.banners()


def test_tones_in_practice_do_not_count_once_the_office_is_operational(night, forecaster):
    set_mode(night.office, operational=False, by="tests")
    [receipt] = receive(night.storm["tornado"].encode(), "a feed", None)
    night.studio.play(40)
    set_mode(night.office, operational=True, by="tests")
    assert chip(forecaster, "products", f'id="product-{receipt.stored[0].pk}"') == "Waiting"


def test_broadcast_says_that_the_carrier_is_off(night, forecaster):
    carrier_off(night)
    for path in ("broadcast", "broadcast/SGF"):
        assert "the carrier is off" in forecaster.get(f"/SGF/{path}").text.lower()


def test_a_quiet_day_is_not_green_while_nothing_can_be_heard(night, forecaster):
    assert overview(forecaster) == ("good", [])
    for code, colour in (("TXF", "bad"), ("TXO", "good")):
        send_signal(night.office, night.office.transmitters.all(), code, "kim")
        night.studio.play(30)
        assert overview(forecaster) == (colour, [])
    Lease.objects.all().delete()
    assert overview(forecaster) == ("bad", [])


def test_the_report_gives_the_airing_that_gave_the_instruction(night, forecaster):
    night.issue()
    night.studio.play(8)
    message_actions.send(
        night.office, "Override", {"SGF": night.studio.crs("CEM", **TONED)}, "kim", override=True
    )
    night.studio.play(120)
    cut, again = night.studio.log(message=night.message, toned=True)
    assert cut.outcome == "interrupted"
    line = reported(forecaster)[0]
    assert (line["outcome"], line["audio"].split("/")[-2]) == ("Toned", str(again.pk))
    assert float(line["instruction_wait"]) > float(line["wait"]) == pytest.approx(again.tone_wait, abs=0.1)


def test_a_report_from_after_the_issuance_still_gives_its_tones(night, forecaster):
    toned(night)
    night.studio.skip(minutes=3)
    since = f"{night.studio.now - timedelta(minutes=1):%Y-%m-%d %H:%MZ}"
    night.storm.send(night.office, "tornado_update")
    night.studio.play(40)
    [line] = reported(forecaster, since=since)
    assert (line["outcome"], line["practice"]) == ("Toned", "no")
    assert line["same_headers"].startswith("ZCZC-WXR-TOR")


def test_the_report_marks_practice(night, forecaster):
    toned_only_in_practice(night)
    assert [(each["outcome"], each["practice"]) for each in reported(forecaster)] == [
        ("Toned", "yes"),
        ("Untoned", "no"),
    ]
