from tests.helpers.hearing import heard, office, single, transmitter

CENTRAL, MOUNTAIN = "America/Chicago", "America/Denver"


def said(text, *zones, **changes):
    config = office(transmitter(time_zones=zones), products={"PNS": changes})
    return heard(single("PNSSGF", text), config=config).removeprefix(
        "This is a Public Information Statement. "
    )


def test_a_transmitter_in_two_zones_gives_both_times():
    assert said("Until 645 PM CDT today.", CENTRAL, MOUNTAIN) == "Until 6:45 PM CDT, or 5:45 PM MDT, today."


def test_a_transmitter_in_one_zone_drops_the_other():
    assert said("Until 7 PM CDT /6 PM MDT/ today.", MOUNTAIN) == "Until 6 PM MDT today."


def test_the_day_stays_with_the_time_that_it_was_written_for():
    assert (
        said("Until 1230 AM CDT Friday.", CENTRAL, MOUNTAIN) == "Until 11:30 PM MDT, or 12:30 AM CDT, Friday."
    )


def test_the_zone_can_be_left_unsaid_unless_there_are_two():
    assert said("Until 645 PM CDT.", CENTRAL, time_zone=False) == "Until 6:45 PM."
    assert (
        said("Until 645 PM CDT.", CENTRAL, MOUNTAIN, time_zone=False) == "Until 6:45 PM CDT, or 5:45 PM MDT."
    )


def test_generated_times_are_in_the_transmitters_zone():
    assert "Issued at 3:07 PM MDT Tuesday." in said("Hello.", MOUNTAIN, issue_time=True)
