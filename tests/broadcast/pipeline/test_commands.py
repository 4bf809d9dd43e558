import json

import pytest
from django.core.management import CommandError, call_command

from broadcast.models import Office, ProductConfig
from broadcast.pipeline.config_cache import office_config
from formatter.offices import default_office


def lines(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


@pytest.mark.parametrize("office_id", ["SGF", "BOX", "PAH", "SJU", "AFC", "GUM"])
def test_a_new_office_plans_with_the_defaults_and_its_rows_are_valid(db, data_folder, office_id):
    call_command("setup_office", office_id)
    office = Office.objects.get()
    assert not office.operational
    assert office.folder("inbox").is_dir()
    stored, default = office_config(office_id), default_office(office_id)
    assert stored.products == default.products
    assert {t.label: vars(t) for t in stored.transmitters} == {t.label: vars(t) for t in default.transmitters}
    for row in (office, *office.transmitters.all(), *office.suites.all()):
        row.full_clean()


def test_setting_up_again_changes_nothing(office, capsys):
    ProductConfig.objects.filter(key="ZFP").delete()
    call_command("setup_office", "ksgf", "--json")
    assert lines(capsys)[0]["created"] is False
    assert not ProductConfig.objects.filter(key="ZFP").exists()


def test_an_unknown_office_is_refused(db, data_folder, capsys):
    with pytest.raises(SystemExit, match="1"):
        call_command("setup_office", "XYZ", "--json")
    assert "not a forecast office" in lines(capsys)[0]["error"]


def test_ingest_refuses_one_file_and_takes_the_next(office, storm, tmp_path, capsys):
    warning = tmp_path / "warning.txt"
    warning.write_text(storm["tornado"])
    with pytest.raises(SystemExit, match="1"):
        call_command("ingest", "--json", tmp_path / "missing.txt", warning)
    refused, taken = lines(capsys)
    assert set(refused) == {"source", "error"}
    assert taken == {"source": str(warning), "awips_id": "TORSGF", "offices": ["SGF"], "duplicate_in": []}


def test_ingest_says_when_there_is_no_office(db):
    with pytest.raises(CommandError, match="setup_office"):
        call_command("ingest", "-")
