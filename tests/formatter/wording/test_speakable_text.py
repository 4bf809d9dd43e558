import pytest
from hypothesis import given
from hypothesis import strategies as st

from formatter.crs import Language
from tests.helpers.hearing import spoken


def cases(table):
    rows = [tuple(map(str.strip, line.split("=>"))) for line in table.strip().split("\n")]
    return pytest.mark.parametrize(("written", "said"), rows, ids=[row[0] for row in rows])


@cases("""
    Until 645 PM CDT => Until 6:45 PM CDT.
    At 0915 AM and 1130PM => At 9:15 AM and 11:30 PM.
    By 3:15 p.m. Tuesday => By 3:15 PM Tuesday.
    Leave by 1030 a.m. today => Leave by 10:30 AM today.
    Until 1200 noon CST => Until noon CST.
    Open 9 AM-5 PM => Open 9 AM to 5 PM.
    At 1100 AM AST (1500 UTC) => At 11:00 AM AST.
    At 1741 UTC => At 17:41 UTC.
    Crested on 03/15/1994 => Crested on March 15, 1994.
    Survey of 12/13/22 => Survey of December 13.
    Rain on Sat and Sun, ending Mon night => Rain on Saturday and Sunday, ending Monday night.
    From Dec. 25 => From December 25.
""")
def test_times_and_dates(written, said):
    assert spoken(written) == said


@cases("""
    Gusts to 60 mph => Gusts to 60 miles per hour.
    GUSTS TO 60MPH => GUSTS TO 60 MILES PER HOUR.
    Seas 1 ft, winds 10 kt, 5 nm out => Seas 1 foot, winds 10 knots, 5 nautical miles out.
    Flow 4829 cfs => Flow 4829 cubic feet per second.
    Pressure 995 mb => Pressure 995 millibars.
    Near 120 mph (195 km/h) => Near 120 miles per hour.
    Rain of .25 inch => Rain of 0.25 inch.
    Between 5,000-7,000 ft => Between 5,000 to 7,000 feet.
    Rates of 1-2"/hr, locally 6"+ => Rates of 1 to 2 inches per hour, locally 6 inches or more.
    Totals 0.25"-0.50" => Totals 0.25 to 0.50 inches.
    Ice of 1/4" => Ice of one quarter inch.
    Snow 1 1/2 inches => Snow 1 and one half inches.
    Visibility 1/4SM => Visibility one quarter mile.
    Chills of -25F => Chills of minus 25 degrees Fahrenheit.
    Highs near 95° => Highs near 95 degrees.
    Humidity <10% => Humidity less than 10 percent.
    A change of +3 => A change of plus 3.
    HIGHS IN THE 70S => HIGHS IN THE 70s.
    He is 5'11" and 180 lbs., aged 40 => He is 5 foot 11 and 180 pounds, aged 40.
    Rated EF-2 => Rated E F 2.
    For zones 090 and 091 => For zones 90 and 91.
""")
def test_units_ranges_and_signs(written, said):
    assert spoken(written) == said


@cases("""
    Winds NE 10 knots, becoming S => Winds northeast 10 knots, becoming south.
    Moving WSW => Moving west southwest.
    Near Ada, OK and Joplin MO => Near Ada, Oklahoma and Joplin Missouri.
    NEAR BILOXI MS AND MOBILE AL => NEAR BILOXI MISSISSIPPI AND MOBILE ALABAMA.
    On I-44, US-65, MO-13 and Hwy. 60 => On Interstate 44, U S 65, Missouri Highway 13 and Highway 60.
    Near St. Robert, Ft. Scott and Mt Vernon => Near Saint Robert, Fort Scott and Mount Vernon.
    BAY ST LOUIS AND 1ST ST => BAY SAINT LOUIS AND 1ST STREET.
    At 1200 N. Main St. in Nixa => At 1200 North Main Street in Nixa.
    4 SSW Waskom => 4 miles south southwest of Waskom.
    A wave near 12N 40W => A wave near 12 north, 40 west.
""")
def test_places(written, said):
    assert spoken(written) == said


@cases("""
    Call (417) 555-0123 => Call 4 1 7, 5 5 5, 0 1 2 3.
    Call 555-0123 or 911 => Call 5 5 5, 0 1 2 3 or 9 1 1.
    Call 911 => Call 9 1 1.
    Call 1-888-ASK-ROAD or dial *55 => Call 1, 8 8 8, ASK ROAD or dial star 5 5.
    See https://www.weather.gov/sgf => See weather dot gov slash S G F.
    See https://weather.gov/a/b/c/d.php?x=1 => See weather dot gov.
    Write to storm@example.org => Write to storm at example dot org.
    Follow @NWSTulsa => Follow N W S Tulsa.
""")
def test_telephone_numbers_and_addresses(written, said):
    assert spoken(written) == said


@cases("""
    HAIL...WIND...AND RAIN... => HAIL, WIND, AND RAIN.
    Stay dry ☔ => Stay dry.
    Rain & snow and/or sleet => Rain and snow or sleet.
    Tstms w/ low vsby, e.g. in fog => Thunderstorms with low visibility, for example, in fog.
    Stay in. /O.NEW.KSGF.TO.W.0012.260505T2107Z-260505T2207Z/ => Stay in.
    Stay in. MOC077-043-052200- => Stay in.
    Stay in. LAT...LON 3742 9340 3720 9280 => Stay in.
    .WED NIGHT...Clear. => WEDNESDAY NIGHT, Clear.
""")
def test_marks_codes_and_shorthand(written, said):
    assert spoken(written) == said


@pytest.mark.parametrize(
    "text",
    [
        "LA CROSSE, DE KALB AND OR NEAR ME IN TOWN.",
        "It is OK to leave.",
        "Sun City and the Mon River.",
        "Highway N and County Road E.",
        "Highway 13/65 and Route 1-9.",
        "Lows around 40 in the north.",
        "The crest was 911 feet.",
        "A 100-year flood.",
        "James H. Floyd State Park.",
        "A report by a CO-OP observer.",
    ],
)
def test_what_only_looks_like_shorthand_is_left_alone(text):
    assert spoken(text) == text


def test_a_radio_station_is_not_a_time():
    assert spoken("Tune to 1610 AM") == "Tune to 1610 A M."


@cases("""
    Vientos de 60 mph y olas de 5-7 ft => Vientos de 60 millas por hora y olas de 5 a 7 pies.
    ¡Daños en Cataño! => Danios en Catanio!
    EMBARCACIONES PEQUENAS => EMBARCACIONES PEQUENIAS.
    Visite weather.gov/sju => Visite weather punto gov barra S J U.
""")
def test_spanish(written, said):
    assert spoken(written, Language.SPANISH) == said


PIECES = [
    "* ",
    "- ",
    "...",
    ".",
    "\n",
    "\n\n",
    "   ",
    "1",
    "12.5",
    " PM",
    "WHAT",
    "FOR",
    "ST ",
    "/",
    '"',
    "\x1b",
    "é",
]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=4), max_size=30), st.sampled_from(Language))
def test_any_text_comes_out_as_printable_ascii(pieces, language):
    said = spoken("".join(pieces), language)
    assert said.isascii()
    assert said.isprintable()
    assert "*" not in said
