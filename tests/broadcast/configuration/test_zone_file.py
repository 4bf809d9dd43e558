import pytest

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Office
from broadcast.pipeline.config_cache import office_config
from formatter.areas import AreaKind, directory
from formatter.areas.states import same_state
from formatter.text_files import UnreadableError
from tests.helpers.settings_editing import SAMPLES, bring_in, read

pytestmark = pytest.mark.usefixtures("office")

SAMPLE = (SAMPLES / "zones.dbx").read_text()


def corrected():
    return [area["code"] for area in Office.objects.get(id="SGF").area_corrections]


def test_only_what_differs_and_concerns_the_office_is_kept():
    reading = bring_in("zones", SAMPLE)
    assert corrected() == ["MOZ095", "MOZ200"]
    areas = office_config("SGF").areas
    assert (areas.area("MOZ200").name, areas.counties_of("MOZ095")) == ("Table Rock", ("MOC043", "MOC077"))
    assert reading.rows[3].meaning == "MOZ200 (Table Rock) of SGF lies in MOC209 (Stone)."
    assert "MOZ055" in reading.notes[-1]
    assert read("zones", SAMPLE).changes == []


def test_a_correction_goes_once_the_file_agrees_with_the_directory():
    bring_in("zones", SAMPLE)
    bring_in("zones", "MO|095|SGF|CHRISTIAN|MO095|Christian|29043|C|sw|36.9|-93.1")
    assert corrected() == ["MOZ200"]


def test_a_whole_file_that_agrees_with_the_directory_changes_nothing():
    set_up_office("PAH")
    letters = {"America/Chicago": "C", "America/New_York": "E"}
    rows = (
        f"{zone.state}|{zone.code[3:]}|{''.join(zone.offices)}|{zone.name}|{zone.state}{zone.code[3:]}|x|"
        f"{same_state(county):02}{county[3:]}|{letters.get(zone.time_zone, 'K')}|cc|0|0"
        for zone in directory().areas(AreaKind.ZONE)
        for county in zone.counties
    )
    reading = read("zones", "\n".join(rows), "PAH")
    assert (reading.changes, reading.refused) == ([], [])
    assert len(reading.rows) > 50


def test_a_zone_with_a_damaged_row_does_not_lose_that_county():
    reading = bring_in("zones", SAMPLE.replace("Greene|29077|C|sw|37.1000", "Greene|29O77|C|sw|37.1000"))
    assert [(row.line, row.error) for row in reading.refused] == [(3, "“29O77” is not a county's FIPS code")]
    assert reading.doubtful[0].doubts == ["MOZ095 is not wholly readable, so it is left as it is."]
    assert corrected() == ["MOZ200"]


def test_a_spreadsheets_commas_headings_and_lost_zeros():
    heading = "STATE,ZONE,CWA,NAME,STATE_ZONE,COUNTY,FIPS,TIME_ZONE,FE_AREA,LAT,LON\n"
    saved = heading + SAMPLE.replace("|0", "|").replace("|", ",")
    reading = read("zones", saved)
    assert (reading.changes, reading.refused) == (read("zones", SAMPLE).changes, [])


def test_time_zone_letters():
    row = "MO|{0}|SGF|New|MO{0}|Stone|29209|{1}|sw|0|0\n"
    reading = bring_in("zones", row.format(201, "m") + row.format(202, "EC") + row.format(203, "Q"))
    areas = office_config("SGF").areas
    assert [areas.area(code).time_zone for code in corrected()] == ["America/Phoenix", "America/New_York"]
    assert [row.line for row in reading.doubtful] == [2, 3]


def test_another_kind_of_file_is_refused():
    with pytest.raises(UnreadableError, match="Line 1: it has 2 columns, not 11"):
        read("zones", "MoDOT|the highway department")
