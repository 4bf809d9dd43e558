import pytest

from broadcast.configuration import saving
from broadcast.configuration.changes import Change, ItemKind
from broadcast.configuration.diff import in_lines
from broadcast.configuration.history import changes_of, undoing
from broadcast.configuration.merge import ConflictError
from broadcast.configuration.new_office import set_up_office
from broadcast.configuration.saving import save
from broadcast.configuration.validation import RefusedError
from broadcast.models import AuditEntry, Revision, Transmitter
from broadcast.pipeline.config_cache import office_config
from tests.helpers.settings_editing import (
    SAMPLES,
    SETTINGS,
    Form,
    add,
    bring_in,
    change,
    delete,
    item,
    items,
    product,
)

pytestmark = pytest.mark.usefixtures("office")


def revert(revision):
    return save("SGF", undoing(revision), by="admin")


def test_a_change_has_an_author_a_diff_and_a_line_in_the_audit_trail():
    assert office_config("SGF").products["TO.W"].automatic
    revision = change(ItemKind.PRODUCT, "TO.W", automatic=False)
    assert not office_config("SGF").products["TO.W"].automatic
    assert (revision.author, revision.summary) == ("focal-point", "Changed product config TO.W")
    assert in_lines(changes_of(revision)) == [
        "Product config TO.W: changed",
        "  Send automatically: yes -> no",
    ]
    assert "Send automatically: yes -> no" in AuditEntry.objects.get(user="focal-point").text


def test_saving_what_is_already_so_records_nothing():
    assert change(ItemKind.PRODUCT, "TO.W", automatic=True) is None
    assert not AuditEntry.objects.exists()


@pytest.fixture
def branson(office):
    """With an override, and left out of a suite."""
    add(ItemKind.OVERRIDE, transmitter="BRA", key="TO.W", lead_in="Branson.")
    change(ItemKind.SUITE, "Attack", left_out=["BRA"])


@pytest.mark.usefixtures("branson")
@pytest.mark.parametrize(
    "act",
    [
        lambda: delete(ItemKind.TRANSMITTER, "BRA"),
        lambda: delete(ItemKind.PRODUCT, "TO.W"),
        lambda: delete(ItemKind.SUITE, "Attack"),
        lambda: change(ItemKind.TRANSMITTER, "BRA", label="BBG", fringe=["ARC009"]),
        lambda: change(ItemKind.SUITE, "Attack", name="Civil"),
        lambda: change(ItemKind.OFFICE, retention_days=3),
        lambda: add(ItemKind.AREA_NAME, code="MOC077", name="Springfield"),
        lambda: bring_in("office", (SAMPLES / "office-format-1.yaml").read_bytes()),
    ],
)
def test_a_revert_puts_everything_back_and_can_itself_be_reverted(act):
    before = items()
    act()
    after = items()
    assert after != before
    reverted = revert(Revision.objects.latest("id"))
    assert items() == before
    revert(reverted)
    assert items() == after


@pytest.mark.usefixtures("branson")
def test_a_relabelled_transmitter_keeps_its_row_its_overrides_and_its_suites():
    pk = Transmitter.objects.get(label="BRA").pk
    change(ItemKind.TRANSMITTER, "BRA", label="BBG")
    row = Transmitter.objects.get(label="BBG")
    assert (row.pk, row.overrides.get().key, row.unused_suites.get().name) == (pk, "TO.W", "Attack")


def test_a_transmitter_is_not_relabelled_under_a_warning(office, storm):
    storm.send(office, "tornado")
    with pytest.raises(RefusedError, match="would take “Tornado Warning” off the air"):
        change(ItemKind.TRANSMITTER, "BRA", label="BBG")


def test_a_revert_spares_later_changes_to_other_fields_and_stops_at_the_same_field():
    first = change(ItemKind.PRODUCT, "TO.W", lead_in="One.")
    second = change(ItemKind.PRODUCT, "TO.W", trailer="Two.")
    change(ItemKind.PRODUCT, "TO.W", trailer="Three.")
    revert(first)
    assert (product("TO.W")["lead_in"], product("TO.W")["trailer"]) == ("", "Three.")
    with pytest.raises(ConflictError):
        revert(second)


def test_one_refused_change_saves_none():
    hwo, tornado = product("HWO"), product("TO.W")
    wishes = [Change(ItemKind.PRODUCT, each, each | {"nnn": "ZZZ"}) for each in (hwo, tornado)]
    with pytest.raises(RefusedError, match="ZZZ is not a SAME event code"):
        save("SGF", wishes, by="admin")
    assert product("HWO") == hwo


def test_a_change_that_lands_between_checking_and_writing_is_not_overwritten(monkeypatch):
    lock = saving.lock_office

    def after_a_rival(office_id):
        monkeypatch.undo()
        change(ItemKind.PRODUCT, "TO.W", trailer="Theirs.")
        return lock(office_id)

    monkeypatch.setattr(saving, "lock_office", after_a_rival)
    change(ItemKind.PRODUCT, "TO.W", lead_in="Mine.")
    assert (product("TO.W")["lead_in"], product("TO.W")["trailer"]) == ("Mine.", "Theirs.")


def test_two_people_who_edit_different_fields_both_succeed(focal_point):
    mine = Form(focal_point, f"{SETTINGS}products/TO.W")
    change(ItemKind.PRODUCT, "TO.W", trailer="Theirs.")
    mine.save(lead_in="Mine.")
    assert (product("TO.W")["lead_in"], product("TO.W")["trailer"]) == ("Mine.", "Theirs.")
    assert "Their changes are kept" in focal_point.get(SETTINGS).text


@pytest.mark.parametrize("is_overridden", [False, True])
def test_the_second_to_edit_a_field_is_told_and_may_insist(focal_point, is_overridden):
    mine = Form(focal_point, f"{SETTINGS}products/TO.W{'/BRA' * is_overridden}")
    kind, *names = (ItemKind.OVERRIDE, "BRA", "TO.W") if is_overridden else (ItemKind.PRODUCT, "TO.W")
    theirs = {"lead_in": "Theirs.", "trailer": "Also theirs."}
    if is_overridden:
        add(kind, transmitter="BRA", key="TO.W", **theirs)
    else:
        change(kind, *names, **theirs)
    told = mine.then(lead_in="Mine.")
    assert all(words in told.text for words in ("Someone else has changed", "Theirs.", "by focal-point"))
    assert item(kind, *names)["lead_in"] == "Theirs."
    told.save()
    assert (item(kind, *names)["lead_in"], item(kind, *names)["trailer"]) == ("Mine.", "Also theirs.")


def test_typing_outlasts_someone_elses_deletion(focal_point):
    mine = Form(focal_point, f"{SETTINGS}transmitters/BRA")
    delete(ItemKind.TRANSMITTER, "BRA")
    mine.then(site="Branson West").save()
    assert item(ItemKind.TRANSMITTER, "BRA")["site"] == "Branson West"


def test_a_review_that_has_gone_stale_is_shown_again(focal_point):
    review = Form(focal_point, f"{SETTINGS}history/{change(ItemKind.OFFICE, overdue_minutes=5).pk}/revert")
    change(ItemKind.OFFICE, overdue_minutes=7)
    again = review.then()
    assert ("Apply anyway" in again.text, item(ItemKind.OFFICE)["overdue_minutes"]) == (True, 7)
    again.save()
    assert item(ItemKind.OFFICE)["overdue_minutes"] == 10


def test_one_offices_history_and_reviews_are_of_no_use_in_another(client, admin_user):
    set_up_office("BOX")
    client.force_login(admin_user)
    revision = change(ItemKind.OFFICE, overdue_minutes=5)
    assert client.get(f"/BOX/settings/history/{revision.pk}").status_code == 404
    review = Form(client, f"{SETTINGS}history/{revision.pk}/revert")
    assert client.post("/BOX/settings/apply", review.values).status_code == 400


def test_a_revision_from_before_an_option_existed_can_be_reverted():
    revision = add(ItemKind.PRODUCT, **product("PNS") | {"key": "XYZ"})
    del revision.changes[0]["after"]["release_minutes"]
    revert(revision)
    assert (ItemKind.PRODUCT, ("XYZ",)) not in items()
