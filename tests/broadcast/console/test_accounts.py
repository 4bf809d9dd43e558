import pytest
from django.template.loader import render_to_string

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Membership, Role
from tests.helpers.browser import PASSWORD
from tests.helpers.page_reading import HTMX, words


def log_in(client, user, password=PASSWORD, **more):
    return client.post("/login", {"username": user.username, "password": password, **more})


def test_logging_in_leads_to_the_page_that_was_asked_for(client, member):
    assert client.get("/SGF/pending")["Location"] == "/login?next=/SGF/pending"
    assert log_in(client, member(), next="/SGF/pending")["Location"] == "/SGF/pending"


def test_five_wrong_passwords_lock_out_one_account_and_not_its_colleagues(client, member):
    user = member()
    assert [log_in(client, user, "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    locked = log_in(client, user)
    assert locked.status_code == 429
    assert "Wait 5 min" in words(locked)
    assert log_in(client, member(Role.VIEWER)).status_code == 302


def test_a_page_left_open_is_told_that_its_login_has_lapsed(client, office):
    assert client.get("/SGF/pulse", headers=HTMX, follow=True).status_code == 401


def test_logging_out_takes_a_post(forecaster):
    assert forecaster.get("/logout").status_code == 405
    forecaster.post("/logout")
    assert forecaster.get("/SGF/").status_code == 302


def test_home_is_the_office_last_looked_at(client, member):
    user = member(Role.FORECASTER)
    Membership.objects.create(user=user, office=set_up_office("GUM")[0], role=Role.VIEWER)
    client.force_login(user)
    assert client.get("/")["Location"] == "/SGF/"
    assert 'href="/SGF/"' in client.get("/GUM/").text
    assert client.get("/")["Location"] == "/GUM/"


def test_with_no_office_an_admin_is_sent_to_set_one_up(admin_client):
    assert admin_client.get("/")["Location"] == "/offices/new"


def test_a_user_with_no_role_is_told_whom_to_ask(client, django_user_model):
    client.force_login(django_user_model.objects.create_user("newcomer"))
    assert "Ask your administrator" in words(client.get("/"))


@pytest.mark.parametrize(
    ("role", "last"),
    [(Role.VIEWER, "Audit trail"), (Role.FOCAL_POINT, "Settings"), (Role.ADMIN, "Admin")],
)
def test_the_navigation_offers_only_what_the_role_may_open(client, member, role, last):
    client.force_login(member(role))
    labels = [link.label for link in client.get("/SGF/audit").context["shell"]["links"]]
    assert labels[-1] == last
    assert ("Compose" in labels) == (role >= Role.FORECASTER)


def test_error_pages_say_what_happened(forecaster):
    assert "needs the role of focal point at SGF" in words(forecaster.get("/SGF/settings/"))
    assert "There is nothing here" in words(forecaster.get("/SGF/messages/999"))
    assert "check whether it went out" in render_to_string("500.html")
