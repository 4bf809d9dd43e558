from tests.helpers.hearing import office, played, single, spoken


def test_river_stages_with_a_forecast():
    table = """
                     Fld     Observed          Forecast 7 AM
        Location     Stg   Stg  Day Time    Wed    Thu

        James River
          Galena      15  12.2 Tue 3 PM    14.6   16.1
    """
    assert spoken(table) == (
        "On the James River at Galena, the stage was 12.2 feet at 3 PM Tuesday. Flood stage is 15 feet. "
        "The forecast for 7 AM is 14.6 feet on Wednesday, 16.1 on Thursday."
    )


def test_a_missing_reading_is_not_given_its_neighbours_heading():
    table = """
                    Flood    Latest    24 hr
        Location    Stage    Stage     Change
        Galena        15        M      -0.35
        Jerome        14     4.10       0.02
    """
    assert spoken(table) == (
        "Galena, Flood Stage 15 feet, 24 hour Change minus 0.35. "
        "Jerome, Flood Stage 14 feet, Latest Stage 4.10 feet, 24 hour Change 0.02."
    )


def test_snowfall_reports():
    table = """
        Location             Amount    Time/Date       Provider

        ...Greene County...
        2 SSW Springfield    8.5 in    0700 AM 01/05   Observer
        Republic 1.2 NE      7.0 in    0615 AM 01/05   Public
        Willard              T in      0800 AM 01/05   Public
    """
    assert spoken(table) == (
        "Greene County. 2 miles south southwest of Springfield, 8.5 inches, 7:00 AM January 5. "
        "1.2 miles northeast of Republic, 7.0 inches, 6:15 AM January 5. Willard, a trace, 8:00 AM January 5."
    )


def test_a_horizontal_table_is_read_row_by_row_over_time():
    table = """
        Element               Tonight      Wed          Thu
        Cloud Cover           Mcldy        Pcldy        Pcldy
        RH (%)                95 (+3)      35           30
    """
    assert spoken(table) == (
        "Cloud Cover, mostly cloudy Tonight, partly cloudy from Wednesday through Thursday. "
        "Relative humidity, 95 percent Tonight, 35 percent Wednesday, 30 percent Thursday."
    )


def test_temperatures_coded_in_shef():
    table = """
        .BR SGF 0505 C DH07/TX/TN/PP
        :ID    STATION          MAX   MIN   PCPN
        SGF  : Springfield   :   78 /  55 / 0.25
        OKLK1: Oakley 4W     :   M  /  51 / 0.00
        .END
    """
    assert (
        spoken(table)
        == "Springfield, high 78, low 55, precipitation 0.25 inches. 4 miles west of Oakley, low 51."
    )


def test_the_tabular_state_forecast():
    table = """
        FCST     FCST
        Wed      Thu
        May 06   May 07

        Joplin
        Ptcldy   Tstrms
        55/78    60/80
         10/00    20/60
    """
    assert spoken(table) == (
        "For Joplin, Wednesday, partly cloudy, morning low 55, high 78. "
        "Thursday, thunderstorms, morning low 60, high 80, with a 60 percent chance of precipitation."
    )


def test_a_table_that_cannot_be_read_is_left_out_with_its_caption_and_the_trace_says_so():
    body = """
        Rivers will stay low.

        In Table 1 below, the columns give chances.

        Galena     4.1   4.2   4.4   5.0   6.1
        Jerome     3.0   3.2   3.9   4.4   5.2

        The next outlook is in June.
    """
    planned, _ = played(office(), single("ESFSGF", body))
    assert planned.messages[0].crs.text.endswith("Rivers will stay low.\n\nThe next outlook is in June.")
    assert any("left out a table that could not be read: Galena" in note.text for note in planned.notes)


def test_two_spaces_after_a_full_stop_make_no_table():
    assert spoken("It is hot.  Drink water.  Rest.\nStay in.  Call us.  Thanks.") == (
        "It is hot. Drink water. Rest. Stay in. Call us. Thanks."
    )
