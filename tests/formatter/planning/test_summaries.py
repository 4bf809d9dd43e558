"""Each transmitter's summary of what is in force."""

from formatter.config import SummaryOptions
from formatter.planning import Kind
from tests.helpers.planned_office import Office, transmitter
from tests.helpers.product_writer import GREENE, TANEY, at, product, segment


def office_with(**summary):
    """A wind advisory until minute 120 and a winter storm warning until 240, both for Greene County."""
    settings = {"summary": SummaryOptions(**{"threshold": 2} | summary)}
    office = Office(transmitter("SGF", [GREENE], **settings), transmitter("BRA", [TANEY], **settings))
    office.receive(product("NPWSGF", segment([GREENE, TANEY], "NEW WI.Y.1", until=120)))
    office.receive(product("WSWSGF", segment(GREENE, "NEW WS.W.1", until=240)))
    return office


def summaries(office):
    return [message for message in office.on_air if message.nnn == "SUM"]


def test_it_starts_at_the_threshold_of_each_transmitter():
    [summary] = summaries(office_with())
    assert (summary.pil, summary.toned, summary.expires) == ("STLSUMSGF", False, at(240))
    assert 0 < summary.text.index("Winter Storm Warning") < summary.text.index("Wind Advisory")
    assert summaries(office_with(threshold=3)) == summaries(office_with(enabled=False)) == []


def test_it_is_sent_again_only_when_it_would_differ():
    office = office_with()
    assert office.wait_until(30) == []
    assert len(office.receive(product("WSWSGF", segment(GREENE, "CON WS.W.1", until=240), issued=40))) == 1
    office.wait_until(120)
    [summary] = summaries(office)
    assert "Wind Advisory" not in summary.text


def test_it_is_withdrawn_when_the_last_event_is_cancelled():
    office = office_with()
    office.receive(product("WSWSGF", segment(GREENE, "CAN WS.W.1", "CAN WI.Y.1", until=240), issued=40))
    assert summaries(office) == []


def test_it_follows_a_cancellation_that_gives_no_message():
    office = office_with()
    office.receive(product("WSWSGF", segment(GREENE, "CAN WS.W.1", until=240, purge=50), issued=40), now=55)
    assert "Winter Storm" not in summaries(office)[0].text


def test_it_does_not_announce_what_awaits_approval():
    office = office_with()
    office.receive(product("WSWSGF", segment(GREENE, "NEW LE.W.1")))
    assert "Lake Effect" not in summaries(office)[0].text
    office.approve()
    assert "Lake Effect" in summaries(office)[0].text


def test_one_that_an_operator_removes_stays_off_until_it_changes():
    office = office_with()
    office.withdraw(next(bulletin for bulletin in office.live if bulletin.kind is Kind.SUMMARY))
    assert office.wait_until(1) == []
    office.receive(product("NPWSGF", segment(GREENE, "NEW FG.Y.1"), issued=2))
    assert len(summaries(office)) == 1


def test_it_can_stand_in_for_single_messages_but_never_for_a_tornado_warning():
    office = office_with(replaces_messages=True)
    office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")))
    office.wait_until(9)
    assert {message.nnn for message in office.hears(GREENE)} == {"WIY", "WSW", "TOR", "SUM"}
    office.wait_until(10)
    assert {message.nnn for message in office.hears(GREENE)} == {"TOR", "SUM"}
