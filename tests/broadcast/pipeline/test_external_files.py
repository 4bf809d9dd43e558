from datetime import timedelta

from django.utils import timezone

from broadcast.pipeline import message_actions
from broadcast.pipeline.intake import receive
from formatter.crs import CrsMessage
from formatter.times import whole_minute


def roundup(text="Fair, 60 degrees.", **changes):
    now = whole_minute(timezone.now())
    fields = {"pil": "STLHWRSGF", "created": now, "effective": now, "expires": now + timedelta(hours=1)}
    return CrsMessage(text=text, **fields | {"areas": ("MOC097",)} | changes).written().encode()


def on_air(office):
    return sorted((each.transmitter, each.crs.text) for each in office.messages.live(timezone.now()))


def test_a_file_is_routed_by_its_areas_and_not_delivered_again(office):
    receive(roundup(), "inbox", office)
    assert [label for label, _ in on_air(office)] == ["AVI", "JLN", "NEO"]
    assert not list(office.folder("test").iterdir())


def test_a_file_without_areas_goes_to_the_transmitter_that_it_names(office):
    receive(roundup(pil="STLHWRBRA", areas=()), "inbox", office)
    assert [label for label, _ in on_air(office)] == ["BRA"]


def test_the_next_hour_replaces_the_last(office):
    receive(roundup(), "inbox", office)
    receive(roundup("Rain."), "inbox", office)
    assert {text for _, text in on_air(office)} == {"Rain."}


def test_its_mrds_replace_its_own_messages_and_never_a_warning(office, storm):
    warning = storm.send(office, "severe_thunderstorm").messages.get(transmitter="JLN")
    receive(roundup(mrd=warning.mrd), "inbox", office)
    receive(roundup("Rain.", mrd=777, replaces=(warning.mrd,)), "inbox", office)
    assert {text for label, text in on_air(office) if label == "JLN"} == {"Rain.", warning.crs.text}


def test_a_faulty_file_is_kept_with_the_field_at_fault(office):
    receive(roundup().replace(b"CD  N", b"CD  Q"), "inbox", office)
    kept = office.products.get()
    assert kept.is_crs
    assert kept.reason.startswith("alert tone")


def test_a_file_for_areas_that_nobody_serves_says_so(office):
    receive(roundup(areas=("WYC021",)), "inbox", office)
    assert "no transmitter serves" in office.products.get().reason


def test_removing_one_writes_no_file_with_its_mrd(office):
    receive(roundup(mrd=123), "inbox", office)
    message_actions.remove(office, office.messages.values_list("number", flat=True), "forecaster")
    assert (on_air(office), list(office.folder("test").iterdir())) == ([], [])
