import re
from datetime import timedelta

from django.utils import timezone

from broadcast.models import Airing
from broadcast.status.transmitters import statuses
from tests.helpers.console_samples import aired, files, playing, roundup, take, words
from tests.helpers.storm import Storm


def suites(office):
    return {each.transmitter.label: each.suite.name for each in statuses(office)}


def live(office):
    return sorted(office.messages.live(timezone.now()).exclude(kind="removal").values_list("pil", flat=True))


def test_a_cycle_shows_what_plays_what_comes_and_what_is_held(office, forecaster, storm):
    playing(office)
    storm.send(office, "outlook", "tornado", "flash_flood")
    aired(office.messages.get(pil="STLTORSGF"), 10, outcome=Airing.Outcome.PLAYING)
    response = forecaster.get("/SGF/broadcast/SGF")
    first = response.context["cycle"].coming[0]
    assert "Playing Tornado Warning" in words(response)
    assert f"{first.start:%H:%M:%S}Z Flash Flood Warning" in words(response)
    assert re.search(r"Hazardous Weather Outlook \w+, .+? is not in this suite", words(response))


def test_a_stopped_playout_is_said_loudly(forecaster):
    for url in ("/SGF/broadcast", "/SGF/broadcast/BRA"):
        assert "Playout is not running" in words(forecaster.get(url))


def test_a_forced_suite_shows_who_forced_it_and_the_way_back(office, forecaster):
    both = {"transmitters": ["BRA", "JLN"]}
    said = words(forecaster.post("/SGF/broadcast/suite", both | {"suite": "High"}, follow=True))
    assert re.search(r"Branson, Joplin are forced to High until .*?Z , by sgf-forecaster", said)
    assert "Back to automatic" in said
    assert [label for label, name in suites(office).items() if name == "High"] == ["BRA", "JLN"]
    response = forecaster.post("/SGF/broadcast/suite", both | {"from": "BRA"})
    assert response.url == "/SGF/broadcast/BRA"
    assert set(suites(office).values()) == {"General"}


def test_a_change_of_suite_that_cannot_be_made_says_why(forecaster):
    def said(**data):
        return words(forecaster.post("/SGF/broadcast/suite", data, follow=True))

    assert "no transmitter was ticked" in said(suite="High")
    assert "there is no suite named Lunch" in said(suite="Lunch", transmitters="BRA")


def test_removal_from_one_transmitter_leaves_the_others_and_tells_an_outside_bmh(office, forecaster, storm):
    branson = storm.send(office, "tornado").messages.get(transmitter="BRA")
    said = words(forecaster.post("/SGF/broadcast/remove", {"numbers": branson.number}, follow=True))
    assert "Tornado Warning no. 1 is off the air on Branson." in said
    assert live(office) == ["STLTORSGF"]
    assert [crs.replaces for crs in files(office) if "withdrawn" in crs.text] == [(branson.mrd,)]


def test_removal_offers_every_transmitter_that_carries_the_product(office, forecaster, storm):
    branson = storm.send(office, "outlook", "tornado").messages.get(transmitter="BRA")
    offered = forecaster.get(f"/SGF/broadcast/remove/{branson.number}").context["rows"]
    assert [(site, row.pil) for site, row in offered] == [("Branson", "STLTORBRA"), ("Fordland", "STLTORSGF")]


def test_removing_what_a_follow_up_has_replaced_says_so(office, forecaster, storm):
    branson = storm.send(office, "tornado").messages.get(transmitter="BRA")
    storm.send(office, "tornado_update")
    assert "already left the air" in words(forecaster.get(f"/SGF/broadcast/remove/{branson.number}"))
    said = words(forecaster.post("/SGF/broadcast/remove", {"numbers": [branson.number, "x"]}, follow=True))
    assert "1 of those ticked had already left the air" in said
    assert live(office) == ["STLSVSBRA", "STLSVSSGF"]


def test_another_program_s_message_must_be_removed_from_bmh_by_hand(office, forecaster):
    message = take(office, roundup()).messages.get()
    assert "remove it there as well" in words(forecaster.get(f"/SGF/broadcast/remove/{message.number}"))


def test_without_playout_it_lists_the_files_and_can_still_remove(office, forecaster, storm):
    office.plays = False
    office.save()
    branson = storm.send(office, "tornado").messages.get(transmitter="BRA")
    assert "Branson BRA Tornado Warning" in words(forecaster.get("/SGF/broadcast"))
    said = words(forecaster.get("/SGF/broadcast/BRA"))
    assert branson.file_name in said
    assert "Remove Tornado Warning" in said
    assert "Change Suite" not in said
    assert "not running" not in said


def test_the_queue_shows_each_wait_and_play_next_changes_it(office, forecaster, storm):
    playing(office)
    storm.send(office, "watch", "severe_thunderstorm", "tornado", "flash_flood")
    coming = forecaster.get("/SGF/broadcast/SGF").context["cycle"].coming
    watch = [item for item in coming if item.toned][-1]
    assert (coming[0].title, coming[0].short, watch.title) == ("Tornado Warning", True, "Tornado Watch")
    assert watch.is_late
    answer = forecaster.post(f"/SGF/broadcast/next/{watch.message.number}", follow=True)
    assert "Tornado Watch no. 1 plays next on Fordland." in words(answer)
    first = forecaster.get("/SGF/broadcast/SGF").context["cycle"].coming[0]
    assert (first.title, first.requested) == ("Tornado Watch", True)
    assert office.audit_entries.get().action == "played next"


def test_play_next_says_when_a_warning_comes_first_or_the_message_is_gone(office, forecaster, storm):
    playing(office)
    outlook = storm.send(office, "outlook").messages.get(transmitter="SGF")
    tornado = storm.send(office, "tornado").messages.get(transmitter="SGF")
    answer = forecaster.post(f"/SGF/broadcast/next/{outlook.number}", follow=True)
    assert "plays after 1 more urgent message on Fordland" in words(answer)
    storm.send(office, "tornado_update")
    assert "it is no longer live" in words(
        forecaster.post(f"/SGF/broadcast/next/{tornado.number}", follow=True)
    )


def test_change_suite_names_the_warnings_it_would_hold_and_holds_none_unseen(office, forecaster, storm):
    storm.send(office, "tornado")
    wish = {"suite": "General", "transmitters": ["BRA"]}
    asked = forecaster.get("/SGF/broadcast/suite/ask", wish)
    assert "would stop repeating: Tornado Warning no. 1 on BRA Christian (MO)" in words(asked)
    refused = words(forecaster.post("/SGF/broadcast/suite", wish, follow=True))
    assert "not changed: it would hold Tornado Warning no. 1" in refused
    assert suites(office)["BRA"] == "Exclusive"
    forecaster.post("/SGF/broadcast/suite", wish | {"held": re.findall(r'"held" value="(\d+)', asked.text)})
    assert suites(office)["BRA"] == "General"


def test_a_forced_suite_ends_at_its_time(office, forecaster):
    forecaster.post("/SGF/broadcast/suite", {"suite": "High", "transmitters": ["BRA"], "minutes": "15"})
    [forced] = (each for each in statuses(office) if each.forced)
    assert timedelta(minutes=13) < forced.forced_until - timezone.now() <= timedelta(minutes=15)
    assert {(each.suite.name, each.forced) for each in statuses(office, forced.forced_until)} == {
        ("General", False)
    }


def test_two_warnings_of_one_kind_make_different_rows(office, forecaster, storm):
    storm.send(office, "tornado")
    Storm(etn=2).send(office, "tornado")
    for url in ("/SGF/broadcast", "/SGF/broadcast/SGF", "/SGF/products"):
        said = words(forecaster.get(url))
        assert all(re.search(rf"Tornado Warning no. {etn} .{{0,60}}Greene \(MO\)", said) for etn in (1, 2)), (
            url
        )
