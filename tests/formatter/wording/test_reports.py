"""The hourly roundup and the climate summary."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from formatter.observations.airports import identify
from formatter.observations.observation import Observation
from formatter.observations.roundup import read_roundup, write_table
from formatter.offices import any_office, default_office
from formatter.planning import MessageState, State, plan
from formatter.products import decode

NOW = datetime(2026, 1, 15, 13, 5, tzinfo=UTC)
ROUNDUP = """\
ASUS43 KSGF 151305
RWRMO

Weather Roundup
National Weather Service Springfield MO
700 AM CST Thu Jan 15 2026

MOZ088>090-101>104-151400-
SOUTHWEST MISSOURI

CITY           SKY/WX    TMP DP  RH WIND       PRES   REMARKS
SPRINGFIELD    LGT SNOW   -2  -8  75 NW15G28   30.41R VSB 1/2 WCI -22
JOPLIN         TSTM       33 N/A N/A MISG        N/A
BRANSON *        N/A      10   1  66 CALM      30.38F
MONETT         NOT AVBL
$$

MOZ001>003-151400-
NORTHWEST MISSOURI

CITY           SKY/WX    TMP DP  RH WIND       PRES   REMARKS
MARYVILLE      CLEAR     -11 -15  82 N5        30.50R
$$
"""
CLIMATE = """\
CDUS43 KSGF 150730
CLI{site}

CLIMATE REPORT
NATIONAL WEATHER SERVICE SPRINGFIELD MO
130 AM CST THU JAN 15 2026

...................................

...THE {name} MO CLIMATE SUMMARY FOR JANUARY 14 2026...

WEATHER ITEM   OBSERVED TIME   RECORD YEAR NORMAL DEPARTURE LAST
                VALUE   (LST)  VALUE       VALUE  FROM      YEAR
TEMPERATURE (F)
 YESTERDAY
  MAXIMUM         MM        MM  73    1928  44     MM       51
  MINIMUM        -13R   651 AM -11    1979  24    -37       30

PRECIPITATION (IN)
  YESTERDAY        T             1.52 1950   0.08  -0.08     0.00
  MONTH TO DATE    0.01                      1.12  -1.11     2.05

SNOWFALL (IN)
  YESTERDAY        0.4           6.0  1997   0.2    0.2      0.0
  SNOW DEPTH      MM

SUNRISE AND SUNSET
JANUARY 15 2026.......SUNRISE   727 AM CST   SUNSET   519 PM CST
$$
"""
METARS = """\
SAUS70 KWBC 151300
METAR
KSGF 151252Z 18010G20KT 3SM -RA OVC010 05/03 A2992 RMK AO2=
KJLN 151053Z 00000KT 10SM CLR 01/M01 A3001=
KBBG 151255Z AUTO NIL=
"""


def planned(*texts, config=None, now=NOW):
    state = State()
    for text in texts:
        state = state.after(plan(decode(text, now), config or default_office("SGF"), state, now), now)
    return {each.transmitter: each.crs for each in state.bulletins if each.standing is MessageState.LIVE}


def said(crs):
    return " ".join(crs.text.split())


def test_the_nearest_station_is_read_in_full_and_what_is_missing_is_left_out():
    crs = planned(ROUNDUP)["SGF"]
    assert said(crs) == (
        "Here are the weather reports for 7:00 AM CST. At Springfield, there was light snow. The temperature "
        "was 2 below zero, the dew point was 8 below zero, and the relative humidity was 75 percent. "
        "The wind was northwest at 15 miles an hour, gusting to 28. The wind chill was 22 below zero. "
        "The visibility was half a mile. The pressure was 30.41 inches and rising. Elsewhere. At Branson, "
        "the temperature was 10. At Joplin, there was a thunderstorm, with a temperature of 33."
    )
    assert crs.pil == "STLHWRSGF"
    assert timedelta(minutes=80) <= crs.expires - NOW <= timedelta(minutes=90)
    assert "At Joplin, there was a thunderstorm. The temperature was 33 degrees. Else" in said(
        planned(ROUNDUP)["JLN"]
    )


def test_without_an_office_every_station_is_read():
    assert "Maryville, it was clear, with a temperature of 11 below" in said(
        planned(ROUNDUP, config=any_office())["ALL"]
    )


def test_an_office_lists_and_names_its_own_stations():
    office = default_office("SGF")
    options = replace(office.products["RWR"], stations=("branson = Branson Airport", "MARYVILLE"))
    crs = planned(ROUNDUP, config=replace(office, products={"RWR": options}))["SGF"]
    assert [each.partition(",")[0] for each in said(crs).split("At ")[1:]] == ["Branson Airport", "Maryville"]


@pytest.mark.parametrize(
    ("written", "state", "spoken"),
    [
        ("TALL INTL ARPT", "FL", "Tallahassee International Airport"),
        ("COUNCIL BLFS", "IA", "Council Bluffs"),
        ("MACKINAC ISLAN", "MI", "Mackinac Island"),
        ("MOODY AFB", "GA", "Moody Air Force Base"),
        ("FSU LOVE BLDG", "FL", "F S U Love Building"),
        ("PERRY", "MO", "Perry"),
        ("27 SE WRIGHTSVLE", "NC", "27 miles southeast of Wrightsville"),
    ],
)
def test_names_that_were_cut_short_are_spoken_whole(written, state, spoken):
    assert identify(written, (state,))[0] == spoken


def test_metars_stand_in_until_a_roundup_comes_and_old_ones_are_left_out():
    alone = planned(METARS)
    assert "At Springfield, there was light rain. The temperature was 41 degrees" in said(alone["SGF"])
    assert "JLN" not in alone
    for order in ((METARS, ROUNDUP), (ROUNDUP, METARS)):
        assert "light snow" in said(planned(*order)["SGF"])


def test_a_written_table_reads_back():
    values = {
        "sky": "light rain and fog mist",
        "temperature": -12,
        "wind": 9,
        "wind_from": "west",
        "pressure": 29.9,
    }
    [read] = read_roundup(
        write_table([Observation(station="", name="Lee's $$ Summit", code="KLXT", **values)])
    )
    assert {name: getattr(read, name) for name in values} == values
    assert (read.name, read.dew_point) == ("Lee's Summit", None)


def test_the_climate_summary_says_records_traces_and_missing_values_rightly():
    assert said(planned(CLIMATE.format(site="SGF", name="SPRINGFIELD"))["SGF"]) == (
        "Here is the climate summary for Springfield, for Wednesday, January 14. The low was 13 below zero, "
        "which broke the record of 11 below zero, set in 1979. There was a trace of precipitation. Snowfall "
        "was 4 tenths of an inch. Precipitation for the month stands at 1 hundredth of an inch, against a "
        "normal of 1.12 inches. Sunrise on Thursday is at 7:27 AM, and sunset is at 5:19 PM."
    )


def test_a_test_product_does_not_keep_a_real_climate_report_off():
    office, nearer = default_office("SGF"), CLIMATE.format(site="SGF", name="THIS IS A TEST, SPRINGFIELD")
    state = State().after(plan(decode(nearer, NOW), office, State(), NOW), NOW)
    assert any(each.transmitter == "SGF" and each.claims[0].is_test for each in state.bulletins)
    real = plan(decode(CLIMATE.format(site="JLN", name="JOPLIN"), NOW), office, state, NOW)
    assert "SGF" in {each.transmitter for each in real.messages}


@pytest.mark.parametrize("step", [1, -1])
def test_each_transmitter_keeps_only_the_nearest_climate(step):
    reports = [CLIMATE.format(site="SGF", name="SPRINGFIELD"), CLIMATE.format(site="JLN", name="JOPLIN")][
        ::step
    ]
    state = State()
    for text in reports:
        state = state.after(plan(decode(text, NOW), default_office("SGF"), state, NOW), NOW)
    live = [each for each in state.bulletins if each.standing is MessageState.LIVE and each.kind == "product"]
    sites = [
        (each.transmitter, each.crs.text.split()[6]) for each in live if each.transmitter in ("SGF", "NEO")
    ]
    assert sorted(sites) == [("NEO", "Joplin,"), ("SGF", "Springfield,")]
