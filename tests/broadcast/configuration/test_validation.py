"""One set of rules, on every way in."""

import pytest
from django.core.management import call_command

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.files.office_file import export
from broadcast.configuration.new_office import transmitter_of
from broadcast.configuration.snapshot import Snapshot, item_of
from broadcast.configuration.validation import RefusedError, item_problems
from broadcast.models import Office, ProductConfig, Revision, Transmitter
from formatter.areas import directory
from formatter.text_files import UnreadableError
from tests.helpers.settings_editing import SETTINGS, Form, add, bring_in, change, item, items, read
from tests.helpers.site_database import SITE_DATABASE

pytestmark = pytest.mark.usefixtures("office")

BRANSON, OFFICE = (ItemKind.TRANSMITTER, ("BRA",)), (ItemKind.OFFICE, ())
FAULTS = [
    (BRANSON, "frequency", "162,40", "such as 162.400"),
    (BRANSON, "frequency", "999.9", "such as 162.400"),
    (BRANSON, "call_sign", "WXL46", "already has the call sign"),
    (BRANSON, "voice", "nonesuch", "There is no voice nonesuch"),
    (BRANSON, "voice", "es_ES-davefx-medium", "does not speak English"),
    (BRANSON, "voice", "de_DE-thorsten-medium", "does not speak English"),
    (OFFICE, "spanish_voice", "en_US-john-medium", "does not speak Spanish"),
    (OFFICE, "alarm_miles", 400, "smaller than the alarm circle"),
]


def admin_page(key):
    return f"/admin/broadcast/{key[0]}/{Snapshot.of('SGF').rows[key].pk}/change/"


def exported_with(key, **values):
    snapshot = Snapshot.of("SGF")
    snapshot.items[key] |= values
    return export(snapshot)


@pytest.mark.parametrize(("key", "field", "value", "reason"), FAULTS)
def test_admin_and_imports_refuse_the_same(administrator, key, field, value, reason):
    assert reason in Form(administrator, admin_page(key)).then({field: value}).text
    with pytest.raises(UnreadableError, match=reason):
        read("office", exported_with(key, **{field: value}))
    assert not Revision.objects.exists()


def test_the_command_refuses_it_too(tmp_path, capsys):
    (file := tmp_path / "sgf.yaml").write_text(exported_with(BRANSON, frequency="162,40"))
    with pytest.raises(SystemExit):
        call_command("import_config", "SGF", str(file), "--apply")
    assert "such as 162.400" in "".join(capsys.readouterr())


def test_bad_values_that_are_stored_block_no_other_edit(administrator):
    Office.objects.update(alarm_miles=400, english_voice="gone", node="?")
    Transmitter.objects.update(frequency="162,40", call_sign="WXL46", voice="gone", words_a_minute=5)
    for key, page, field in ((BRANSON, "transmitters/BRA", "site"), (OFFICE, "office", "name")):
        Form(administrator, SETTINGS + page).save({field: "By its page"})
        Form(administrator, admin_page(key)).save({field: "By admin"})
        bring_in("office", exported_with(key, **{field: "By import"}))
    assert Revision.objects.count() == 6
    assert "Settings that cannot work" in administrator.get(SETTINGS).text


def test_a_bad_value_cannot_be_changed_to_another():
    Office.objects.update(alarm_miles=400)
    Transmitter.objects.update(frequency="162,40")
    with pytest.raises(RefusedError):
        change(ItemKind.OFFICE, alarm_miles=500)
    with pytest.raises(RefusedError):
        change(ItemKind.TRANSMITTER, "BRA", frequency="999.9")


def test_a_bad_option_that_is_stored_blocks_neither_its_product_nor_its_overrides():
    config = ProductConfig.objects.get(key="HWO")
    config.options["default_minutes"] = 0
    config.save()
    assert add(ItemKind.OVERRIDE, transmitter="BRA", key="HWO", lead_in="Branson.")
    assert change(ItemKind.PRODUCT, "HWO", trailer="The end.")


@pytest.mark.parametrize("voice", ["espeak-ng", "en_US-norman-medium", "en_GB-alba-medium", "our-own"])
def test_a_voice_may_be_known_or_fetchable_or_installed(data_folder, voice):
    (data_folder / "voices").mkdir()
    (data_folder / "voices/our-own.onnx").touch()
    assert change(ItemKind.TRANSMITTER, "BRA", voice=voice)


def test_two_transmitters_can_swap_call_signs():
    snapshot = Snapshot.of("SGF")
    first, second = snapshot.all(ItemKind.TRANSMITTER)[:2]
    first["call_sign"], second["call_sign"] = second["call_sign"], first["call_sign"]
    bring_in("office", export(snapshot))
    assert items() == snapshot.items


def test_a_site_database_is_not_refused_for_a_call_sign_or_frequency_that_is_only_a_filler():
    bring_in("asc", SITE_DATABASE.replace("K123  162.400", "WXL46  0.000"))
    added = item(ItemKind.TRANSMITTER, "TEST1")
    assert (added["call_sign"], added["frequency"]) == ("", "")


def test_every_transmitter_of_the_directory_is_valid(office):
    for known in directory().offices():
        rows = (transmitter_of(office, each) for each in directory().stations(known.id))
        own = {(ItemKind.TRANSMITTER, (row.label,)): item_of(ItemKind.TRANSMITTER, row) for row in rows}
        assert [str(problem) for key in own for problem in item_problems(key, own)] == []


@pytest.mark.parametrize(
    ("kind", "field", "rest"),
    [
        (ItemKind.WORD, "text", {"replacement": "the state"}),
        (ItemKind.PRONUNCIATION, "written", {"spoken": "moe dot"}),
        (ItemKind.REFUSED_WORD, "text", {}),
    ],
)
def test_entries_of_one_list_differ_in_more_than_case(office, kind, field, rest):
    add(kind, **{field: "MoDOT crews"}, **rest)
    with pytest.raises(RefusedError, match="already has “MoDOT crews”"):
        add(kind, **{field: "MODOT  CREWS"}, **rest)
    add(kind, **{field: "MODOT CREWS"}, language="SPA", **rest)
    assert change(kind, "ENG", "MoDOT crews", **{field: "Modot crews"})


def test_patterns_may_differ_only_in_case(office):
    assert all(add(ItemKind.WORD, text=text, replacement="x", is_pattern=True) for text in (r"Q\d", r"Q\D"))


def test_entries_that_were_stored_alike_can_be_edited_and_their_export_opens(office):
    for text in ("MODOT", "MoDOT"):
        office.words.create(text=text, replacement="the state")
    assert change(ItemKind.WORD, "ENG", "MoDOT", replacement="the highway department")
    exported = export(Snapshot.of("SGF"))
    office.words.all().delete()
    assert "“MODOT” is left out" in " ".join(bring_in("office", exported).notes)
    assert office.words.get().replacement == "the highway department"
