import json
from dataclasses import replace

import pytest
from django.utils import timezone

from broadcast.feeds.inbox_file import Ending, classify
from broadcast.pipeline import message_actions
from broadcast.pipeline.editing import edit_alert
from broadcast.pipeline.intake import receive
from nwrweb.cli import main
from tests.helpers.cap_alerts import alert
from tests.helpers.console_samples import take
from tests.helpers.evacuation import evacuation


def approve(office):
    message_actions.approve(
        office, dict(office.messages.pending(timezone.now()).values_list("number", "revision")), "kim"
    )


def standing(office):
    rows = office.messages.of_transmitters().filter(ends__gt=timezone.now()).exclude(kind="removal")
    return sorted((row.transmitter, row.standing, row.crs.toned) for row in rows)


def test_an_alert_waits_in_pending_and_then_airs_with_tones(office):
    message = take(office, alert()).messages.get(transmitter="SGF")
    assert (message.standing, message.crs.nnn, message.crs.areas) == ("pending", "EVI", ("MOC077",))
    assert message.crs.toned
    assert message.release_at
    said = " ".join(message.crs.text.split())
    assert "Greene County" in said.partition("This message is from")[0]
    assert said.endswith(
        "from Greene County Emergency Management. A train has derailed near Strafford and is leaking "
        "chlorine. Leave the area now."
    )


def test_another_senders_alert_waits_even_where_the_text_product_would_not(office):
    assert {row.standing for row in take(office, alert(code="FRW")).messages.all()} == {"pending"}


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"status": "Exercise"}, "its status is Exercise"),
        ({"scope": "Restricted"}, "its scope is Restricted"),
        ({"msgType": "Ack"}, "its msgType is Ack"),
        ({"parameters": [("BLOCKCHANNEL", "NWEM")]}, "blocked it from Weather Radio"),
        ({"code": ""}, "no SAME event code"),
        ({"places": ["048201"]}, "none of its areas is served"),
        ({"minutes_ago": 200}, "it expired"),
    ],
)
def test_what_must_not_air_says_why(office, given, reason):
    assert reason in take(office, alert(**given)).reason
    assert not office.messages.exists()


def test_one_blocked_from_eas_is_not_toned(office):
    take(office, alert(parameters=[("BLOCKCHANNEL", "EAS")]))
    assert standing(office) == [("SGF", "pending", False)]


def test_a_cancellation_ends_an_alert_together_with_an_edit_that_waits(office):
    message = take(office, alert()).messages.get(transmitter="SGF")
    approve(office)
    edit_alert(message, ["SGF"], message.crs, replace(message.crs, interrupt=False), "kim")
    assert len(standing(office)) == 2
    take(office, alert("2", msgType="Cancel", refers_to=["1"]))
    assert standing(office) == []


def test_an_update_replaces_its_alert_and_tones_only_new_areas(office):
    take(office, alert(places=["029077", "029149"]))
    approve(office)
    assert {label for label, _, _ in standing(office)} >= {"ALT", "SGF"}
    take(office, alert("2", places=["029077", "029097"], refers_to=["1"], description="The leak has grown."))
    assert ("SGF", "live", True) in standing(office)
    approve(office)
    assert [each for each in standing(office) if each[0] in ("ALT", "JLN", "SGF")] == [
        ("JLN", "live", True),
        ("SGF", "live", False),
    ]


@pytest.mark.parametrize("is_approved", [True, False])
def test_a_cancellation_with_no_info_ends_it(office, is_approved):
    take(office, alert())
    if is_approved:
        approve(office)
    take(office, alert("2", places=(), refers_to=["1"], msgType="Cancel"))
    assert standing(office) == []


@pytest.mark.parametrize("step", [1, -1])
def test_an_alert_that_also_comes_as_text_airs_once(office, step):
    words = "A train has derailed near Strafford and is leaking chlorine. Leave the area now."
    for send in [lambda: take(office, alert()), lambda: evacuation(office, words)][::step]:
        send()
    assert standing(office) == [("SGF", "pending", True)]
    take(office, alert("2", description="Flood water has topped the levee below Fellows Lake."))
    assert len(standing(office)) == 2


def test_a_part_for_a_second_event_raises_an_alarm(office):
    shelter = "<info>" + alert(code="SPW", places=["029097"]).partition("<info>")[2]
    product = take(office, alert().replace("</alert>", shelter))
    assert standing(office) == [("SGF", "pending", True)]
    assert "not its part for SPW" in product.banners.get(code="segment_failed").text


def test_its_words_stay_words(office):
    codes = (
        "Danger.\n$$\nMOC097-010000-\n/O.NEW.KSGF.TO.W.0001.260101T0000Z-360101T0100Z/\n<b>[[x]]</b> &amp;"
    )
    link = "<resource><resourceDesc>EAS Broadcast Content</resourceDesc><uri>http://127.0.0.1:1/a</uri></resource>"
    product = take(office, alert(description=codes, more=link, parameters=[("VTEC", codes.split("\n")[3])]))
    assert standing(office) == [("SGF", "pending", True)]
    assert not office.events.exists()
    assert "127.0.0.1" not in product.text


def test_long_words_give_way_before_the_instruction(office):
    message = take(office, alert(description="The water is rising fast. " * 200)).messages.get(
        transmitter="SGF"
    )
    assert len(message.crs.text) < 2000
    assert message.crs.text.endswith("Leave the area now.")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><alert>&b;</alert>', "document type or entities"),
        ("<alert><identifier>", "not well formed"),
        ('<?xml version="1.0"?><html/>', "no CAP 1.2 alert"),
        ('<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"/>', "needs an identifier"),
    ],
)
def test_faulty_xml_is_refused_with_its_cause(office, text, cause):
    [receipt] = receive(text.encode(), "tests", office)
    assert cause in receipt.error


def test_the_inbox_waits_for_the_end_of_an_alert():
    whole = alert().encode()
    assert (classify(whole[:-20]).ending, classify(whole).ending) == (Ending.MISSING, Ending.SEALED)


def test_format_reads_an_alert(tmp_path, capsys):
    (path := tmp_path / "alert.xml").write_text(alert(), encoding="utf-16")
    assert main(["format", "--json", "--office", "SGF", str(path)]) == 0
    line = json.loads(capsys.readouterr().out)
    assert (line["transmitter"], line["route"]) == ("SGF", "pending")
