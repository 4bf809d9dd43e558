from datetime import timedelta

from broadcast.models import Lease
from broadcast.pipeline.transmitter_controls import change_suite
from broadcast.status.transmitters import Held, cycle_of, statuses, warnings_held_by
from formatter.crs import Storage


def test_every_transmitters_suite_comes_in_a_few_queries(office, storm, django_assert_max_num_queries):
    storm.send(office, "watch", "tornado")
    change_suite(office, office.transmitters.filter(label="HER"), "Attack", "forecaster")
    statuses(office)  # the office's configuration is read once for each change
    with django_assert_max_num_queries(10):
        found = {status.transmitter.label: status for status in statuses(office)}
    suites = [found[label].suite.name for label in ("SGF", "JLN", "ALT", "HER")]
    assert (len(found), suites) == (14, ["Exclusive", "High", "General", "Attack"])
    assert (found["HER"].forced_by, found["SGF"].forced, found["SGF"].alive) == ("forecaster", False, False)
    assert (found["SGF"].next.title, found["SGF"].next.toned) == ("Tornado Warning", True)


def test_the_predicted_order_is_the_one_that_airs(studio):
    for nnn in ("ZFP", "HWR", "PNS"):
        studio.send(nnn)
    studio.play(2)
    Lease.objects.create(office=studio.office, renewed=studio.now)
    cycle = cycle_of(studio.office, "SGF")
    studio.play(45)
    assert (cycle.status.playing.pil, cycle.status.next.pil) == ("STLHWRSGF", "STLPNSSGF")
    assert [item.pil for item in cycle.coming] == [airing.pil for airing in studio.log()[1:6]]
    assert abs(cycle.coming[0].start - studio.log()[1].started) < timedelta(seconds=0.01)


def test_a_transmitter_is_not_idle_between_two_airings(studio):
    studio.send("HWR", text="It was cold and clear.")
    studio.play(1)
    Lease.objects.create(office=studio.office, renewed=studio.now)
    status = cycle_of(studio.office, "SGF").status
    assert (status.playing.outcome, status.next.pil) == ("aired", "STATIONID")


def test_exclusive_holds_while_a_statement_speaks_for_the_warning_and_falls_back_where_it_ends(office, storm):
    storm.send(office, "outlook", "watch", "tornado", "tornado_update", "tornado_partly_cancelled")
    found = {status.transmitter.label: status for status in statuses(office)}
    assert (found["SGF"].suite.name, found["BRA"].suite.name) == ("Exclusive", "High")
    assert found["SGF"].messages[0].crs.areas == ("MOC077",)


def test_what_is_held_says_why(studio):
    studio.send("CLI", minutes=1, save=True)
    studio.send("RWS", minutes=1)
    studio.skip(hours=1)
    studio.send("PNS", starts=10)
    studio.send("NOW", storage=Storage.INACTIVE)
    for nnn in ("HWR", "XYZ", "TOA"):
        studio.send(nnn)
    assert {row.title: why for row, why in cycle_of(studio.office, "SGF").held} == {
        "CLI": Held.SAVED,
        "PNS": Held.FUTURE,
        "NOW": Held.INACTIVE,
        "HWR": Held.OTHER_SUITE,
        "XYZ": Held.NO_SUITE,
    }
    assert cycle_of(studio.office, "NOT") is None


def test_a_forced_suite_holds_just_the_warnings_that_it_said_it_would(studio):
    older = studio.send("SVR")
    studio.send("FFW", starts=2)
    studio.skip(seconds=1)
    assert warnings_held_by(studio.office, ["SGF"], "Attack") == [older]
    change_suite(studio.office, [studio.transmitter()], "Attack", "forecaster")
    studio.skip(minutes=3)
    studio.send("TOR")
    cycle = cycle_of(studio.office, "SGF")
    assert [row for row, _ in cycle.held] == [older]
    assert [row.title for row in cycle.status.messages] == ["FFW", "TOR"]
