import io
from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from broadcast.api import product_views
from broadcast.configuration.new_office import set_up_office
from broadcast.models import Product
from formatter.text_files import MAX_BYTES
from tests.helpers import clock


def post(client, body, query="", content_type="text/plain", **extra):
    return client.post(f"/api/products{query}", body, content_type, **extra)


@pytest.fixture
def tulsa(office):
    tulsa = set_up_office("TSA")[0]
    tulsa.transmitters.update(fringe=["MOC077"])
    tulsa.config_changed()
    return tulsa


@pytest.mark.parametrize("content_type", ["text/plain", "application/x-www-form-urlencoded"])
def test_product_is_stored_before_the_answer_and_airs_once(bearer, office, storm, content_type):
    client = bearer("post")
    first, again = (post(client, storm["tornado"], content_type=content_type) for _ in range(2))
    assert (first.status_code, again.status_code) == (202, 202)
    assert first.json() == {"products": [{"awips_id": "TORSGF", "offices": ["SGF"], "duplicate_in": []}]}
    assert again.json() == {"products": [{"awips_id": "TORSGF", "offices": [], "duplicate_in": ["SGF"]}]}
    assert office.products.get().text == storm["tornado"]
    assert office.feeds.get(kind="posted").heard


def test_token_reaches_only_its_offices(bearer, storm, tulsa):
    client = bearer("post")
    assert post(client, storm["tornado"], "?office=TSA").status_code == 403
    assert post(client, storm["tornado"], "?office=sgf").json()["products"][0]["offices"] == ["SGF"]
    assert post(bearer("post", []), storm["tornado"]).status_code == 403
    assert not tulsa.products.exists()
    assert post(bearer("post", [], every_office=True), storm["tornado"]).json()["products"][0]["offices"] == [
        "TSA"
    ]


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer nwr_wrong", "Basic YTpi", "Bearer é"])
def test_no_valid_token(client, member, storm, header):
    client.force_login(member())
    answer = post(client, storm["tornado"], headers={"Authorization": header})
    assert (answer.status_code, answer["WWW-Authenticate"]) == (401, "Bearer")
    assert not Product.objects.exists()


def test_scopes_do_not_mix(bearer, storm):
    assert post(bearer("read"), storm["tornado"]).json() == {"error": "this token may read, but not post"}
    assert bearer("post").get("/api/offices").status_code == 403
    assert bearer("post").get("/api/products").status_code == 405
    assert bearer("read").delete("/api/offices/SGF/messages/1").status_code == 405


@pytest.mark.parametrize(
    ("body", "cause"),
    [(b"\n", "empty"), (bytes(range(256)), "binary"), (b"hello", "no WMO heading")],
    ids=["empty", "binary", "headless"],
)
def test_bad_input_is_named_and_kept(bearer, office, body, cause):
    answer = post(bearer("post"), body)
    assert answer.status_code == 422
    assert cause in answer.json()["error"]
    assert bytes(office.products.get().raw) == body


def test_too_many_segments_do_not_take_a_good_product_with_them(bearer, office, storm):
    endless = "FPUS53 KSGF 010000\nZFPSGF\n\n" + "MOZ090-011200-\nSunny.\n$$\n" * 1001
    answer = post(bearer("post"), f"{endless}\x03{storm['tornado']}")
    refused, accepted = answer.json()["products"]
    assert (answer.status_code, accepted["offices"]) == (422, ["SGF"])
    assert "over the limit of 1,000" in refused["error"]


def test_oversize_body_is_refused_unread(bearer):
    body = io.BytesIO(b"x" * (MAX_BYTES + 1))
    answer = post(bearer("post"), "x", CONTENT_LENGTH=str(MAX_BYTES + 1), **{"wsgi.input": body})
    assert (answer.status_code, body.tell()) == (413, 0)
    assert "over the limit of 1 MB" in answer.json()["error"]


def test_upload_that_breaks_off_airs_nothing(bearer, storm):
    half = io.BytesIO(storm["tornado"][:500].encode())
    assert post(bearer("post"), storm["tornado"], **{"wsgi.input": half}).status_code == 400
    assert not Product.objects.exists()


def test_body_of_another_kind_or_no_stated_length(bearer, storm):
    client = bearer("post")
    assert client.post("/api/products", {"file": storm["tornado"]}).status_code == 415
    assert post(client, storm["tornado"], CONTENT_LENGTH="").status_code == 411


def test_request_rate_is_limited_for_each_token(bearer, storm, django_assert_num_queries):
    clock.stop()
    client = bearer("post", requests_a_minute=2)
    assert [post(client, storm["outlook"]).status_code for _ in range(2)] == [202, 202]
    clock.stop_at(timezone.now() + timedelta(seconds=45))
    with django_assert_num_queries(1):
        answer = post(client, storm["tornado"])
    assert (answer.status_code, answer["Retry-After"]) == (429, "15")
    assert "limit of 2 requests a minute" in answer.json()["error"]
    assert post(bearer("post"), storm["outlook"]).status_code == 202
    clock.stop_at(timezone.now() + timedelta(seconds=15))
    assert post(client, storm["tornado"]).status_code == 202


def test_sender_is_told_to_try_again_while_the_database_is_away(bearer, storm, monkeypatch):
    def away(*arguments, **options):
        raise OperationalError

    monkeypatch.setattr(product_views, "receive", away)
    assert post(bearer("post"), storm["tornado"]).status_code == 503
