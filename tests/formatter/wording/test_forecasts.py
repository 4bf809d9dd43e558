from tests.helpers.hearing import heard, messages, office, played, product, segment, single, transmitter

SUNNY = ".TONIGHT...Clear. Lows in the 50s.\n.WED...Sunny. S winds 5 mph."
ZONES = product(
    "ZFPSGF",
    segment(SUNNY, ugc="MOZ090"),
    segment(SUNNY, ugc="MOZ091"),
    segment(".TONIGHT...Rain.", ugc="MOZ095"),
)
LAKE = product(
    "GLFLM",
    segment(".TONIGHT...N winds 10 kt.", ugc="LMZ261", names="North Half-"),
    segment(".TONIGHT...S winds 20 kt.", ugc="LMZ777", names="South Half-"),
    segment("MAFOR 0522/\nMICHIGAN 11210 12220", ugc="LMZ761"),
    overview=".SYNOPSIS...A low crosses the lake.",
)
CODED = product("CCFSGF", overview="SGF UT 055/078 060/080 058 05016\nZZZ BE 905/012 010/028 015 05+--\n")


def texts(*products, config=None):
    return [" ".join(crs.text.split()) for crs in messages(*products, config=config)]


def test_equal_forecasts_are_read_once():
    assert texts(ZONES, config=office(transmitter())) == [
        "Here is the Forecast for Greene and Webster Counties in Missouri. TONIGHT, Clear. Lows in the 50s. "
        "WEDNESDAY, Sunny. South winds 5 miles per hour.",
        "Here is the Forecast for Christian County in Missouri. TONIGHT, Rain.",
    ]


def test_a_transmitter_that_names_its_forecast_zones_reads_no_others():
    config = office(transmitter(forecast_zones=frozenset({"MOZ095"})))
    assert heard(ZONES, config=config).endswith("TONIGHT, Rain.")


def test_a_surf_forecast_is_read_for_every_beach_served():
    config = office(transmitter(forecast_zones=frozenset({"MOZ095"})))
    surf = single(
        "SRFSGF", ".TODAY...\nRip Current Risk*........High.\nSurf Height..........3 feet.", ugc="MOZ090"
    )
    assert heard(surf, config=config).endswith("TODAY, Rip Current Risk, High. Surf Height, 3 feet.")


def test_a_lakes_synopsis_is_read_once_and_its_coded_forecast_never():
    north, south = texts(LAKE)
    assert "SYNOPSIS, A low crosses the lake. TONIGHT, north winds 10 knots." in north
    assert "SYNOPSIS" not in south


def test_the_synopsis_can_be_turned_off():
    assert not any(
        "low crosses" in text for text in texts(LAKE, config=office(products={"GLF": {"synopsis": False}}))
    )


def test_a_chosen_section_of_a_lake_has_the_synopsis():
    said = heard(LAKE, config=office(products={"GLF": {"sections": ("south half",)}}))
    assert said.endswith("A low crosses the lake. TONIGHT, south winds 20 knots.")


def test_vtec_in_a_marine_forecast_is_filtered_out_unless_it_is_wanted():
    forecast = single("CWFSGF", ".TONIGHT...N winds 25 kt.", "NEW SC.Y", ugc="AMZ650")
    filtered, _ = played(office(), forecast)
    assert ([bulletin.crs.nnn for bulletin in filtered.messages], filtered.events) == (["CWF"], ())
    [advisory] = messages(forecast, config=office(products={"CWF": {"ignore_vtec": False}}))
    assert advisory.nnn == "SCY"


def test_the_travelers_forecast_is_decoded():
    assert heard(CODED).startswith(
        "Here is the Travelers' Forecast. For Springfield, Tuesday night, low 55. Wednesday, sunny, high 78, "
        "chance of precipitation 10 percent. Wednesday night, low 60, chance of precipitation 60 percent. "
        "Thursday, thunderstorms, high 80. For Z Z Z, Tuesday night, low 5 below zero, "
        "chance of precipitation near 100 percent."
    )


def test_an_office_that_names_its_cities_hears_only_those():
    said = heard(CODED, config=office(products={"CCF": {"area_names": {"ZZZ": "Frostville"}}}))
    assert said.startswith("Here is the Travelers' Forecast. For Frostville, ")
    assert "Springfield" not in said
