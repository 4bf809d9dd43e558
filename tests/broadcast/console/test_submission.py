import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Membership, Product, Role
from broadcast.models.products import DEMONSTRATION
from broadcast.pipeline.practice_mode import set_mode
from formatter.text_files import MAX_BYTES
from tests.helpers.console_samples import confirmed, files, roundup, take, words

SUBMIT = "/SGF/products/new"


def uploads(**contents):
    return {"uploads": [SimpleUploadedFile(f"{name}.txt", content) for name, content in contents.items()]}


def test_a_preview_stores_nothing_and_names_what_it_would_tone(office, forecaster, storm):
    said = words(forecaster.post(SUBMIT, {"text": storm["tornado"], "confirmed": "yes"}))
    assert "Tornado Warning (TOR) Areas Christian, Greene (MO) On Branson, Fordland" in said
    assert "Send with tones" in said
    assert not office.products.exists()


def test_a_pasted_warning_goes_out_once_confirmed(office, forecaster, storm):
    response = confirmed(forecaster, SUBMIT, {"text": storm["tornado"].replace("\n", "\r\n")})
    row = office.products.get()
    assert response.redirect_chain == [(f"/SGF/products/{row.pk}", 302)]
    assert (row.source, row.text) == ("sgf-forecaster, pasted", storm["tornado"])
    assert [crs.pil for crs in files(office)] == ["STLTORBRA", "STLTORSGF"]
    assert office.audit_entries.filter(action="submitted", user="sgf-forecaster").exists()


def test_text_changed_after_the_preview_is_previewed_again(office, forecaster, storm):
    seal = forecaster.post(SUBMIT, {"text": storm["outlook"]}).context["confirmation"].seal
    response = forecaster.post(SUBMIT, {"text": storm["tornado"], "confirmed": seal})
    assert "something has changed" in words(response)
    assert not office.products.exists()


def test_each_product_is_previewed_as_if_those_before_it_were_sent(forecaster, storm):
    alone = words(forecaster.post(SUBMIT, {"text": storm["tornado_update"]}))
    after = words(forecaster.post(SUBMIT, {"text": storm["tornado"] + storm["tornado_update"]}))
    assert "It would raise a banner" in alone
    assert "It would raise a banner" not in after
    assert "Replaces STLTORSGF" in after


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_an_upload_may_be_in_any_encoding(office, forecaster, storm, encoding):
    confirmed(forecaster, SUBMIT, uploads(saved=storm["outlook"].replace("\n", "\r\n").encode(encoding)))
    assert office.products.get().text == storm["outlook"]


def test_bad_files_are_refused_with_the_cause_and_stop_nothing_else(office, forecaster, storm):
    bad = {"empty": b"", "picture": bytes(range(32)) * 9, "huge": b"x" * (MAX_BYTES + 9), "note": b"Hello"}
    good = {"warning": storm["tornado"].encode(), "roundup": roundup().encode()}
    said = words(confirmed(forecaster, SUBMIT, uploads(**bad, **good)))
    for cause in ("empty: there is no text", "binary data", "too large", "no WMO heading"):
        assert f".txt: refused: {cause}" in said
    statuses = sorted(office.products.values_list("status", flat=True))
    assert statuses == ["done"] * 2 + ["refused"] * 4


def test_a_duplicate_is_pointed_out_and_not_offered(office, forecaster, storm):
    storm.send(office, "tornado")
    take(office, file := roundup())
    response = forecaster.post(SUBMIT, {"text": storm["tornado"]} | uploads(roundup=file.encode()))
    assert words(response).count("already has it") == 2
    assert 'name="confirmed"' not in response.text


@pytest.mark.parametrize(
    ("copies", "cause"), [(0, "Paste some text, or choose a file"), (51, "the most at one time is 50")]
)
def test_nothing_and_too_much_are_refused(forecaster, storm, copies, cause):
    assert cause in words(forecaster.post(SUBMIT, {"text": storm["outlook"] * copies}))


def test_a_neighbour_s_tones_are_confirmed_too_and_only_by_its_forecaster(office, forecaster, storm):
    tulsa = set_up_office("TSA")[0]
    text = storm["tornado"].replace("MOC043-077", "OKC115")
    assert "Tulsa" not in words(forecaster.post(SUBMIT, {"text": text}))
    Membership.objects.create(user=office.memberships.get().user, office=tulsa, role=Role.FORECASTER)
    assert f"at {tulsa}" in words(forecaster.post(SUBMIT, {"text": text}))
    set_mode(tulsa, operational=True, by="focal point")
    assert f"at {tulsa}" not in words(forecaster.post(SUBMIT, {"text": text}))
    confirmed(forecaster, SUBMIT, {"text": text})
    assert not tulsa.products.exists()


def test_a_faulty_crs_file_is_corrected_with_its_field_named(office, forecaster):
    faulty = take(office, roundup(tone="Q"))
    url = f"/SGF/products/{faulty.pk}/correct"
    response = forecaster.get(url)
    assert "Alert tone At fault" in words(response)
    text = response.context["form"].initial["text"]
    assert text.startswith("<ESC>aT_ENG")
    assert "Expiration time At fault" in words(
        forecaster.post(url, {"text": text.replace("QMOC077c", "NMOC077cX")})
    )
    confirmed(forecaster, url, {"text": text.replace("QMOC", "NMOC")})
    faulty.refresh_from_db()
    assert faulty.correction.messages.get().crs.text == "At Springfield it was sunny and 54 degrees."
    assert faulty.banners.get().acknowledged_by == "sgf-forecaster"


@pytest.mark.parametrize("escape", ["\x1b", "␛", "<ESC>"])
def test_the_escape_character_may_be_written_in_three_ways(office, forecaster, escape):
    file = roundup()
    confirmed(forecaster, SUBMIT, {"text": file.replace("\x1b", escape)})
    assert office.products.get().text == file


def test_a_garbled_product_is_corrected_with_its_fault_named(office, forecaster, storm):
    garbled = take(office, storm["tornado"].replace("/O.NEW.", "/O.N#W."))
    url = f"/SGF/products/{garbled.pk}/correct"
    assert "VTEC" in forecaster.get(url).context["faults"][0]
    confirmed(forecaster, url, {"text": storm["tornado"]})
    corrected = office.products.latest("pk")
    assert "<del>/O.N#W." in forecaster.get(f"/SGF/products/{corrected.pk}/changes").text


def test_a_corrected_demonstration_never_reaches_the_real_air(office, forecaster, storm):
    row = storm.send(office, "outlook")
    Product.objects.update(source=DEMONSTRATION)
    set_mode(office, operational=True, by="focal point")
    confirmed(forecaster, f"/SGF/products/{row.pk}/correct", {"text": storm["tornado"]})
    assert office.products.latest("pk").status == Product.Status.SKIPPED
    assert files(office) == []
