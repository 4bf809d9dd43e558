"""Every route of the project, found from the URLconf, for everyone who might ask for it."""

from dataclasses import dataclass

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver
from django.utils import timezone
from django.utils.regex_helper import normalize

from broadcast.models import Airing, Office, Role

PUBLIC = {"/login", "/admin/login/", "/healthz", "/readyz"}
SAMPLES = {"office": "SGF", "label": "BRA", "key": "TO.W", "code": "MOC077", "app_label": "auth"}
METHODS = ("GET", "POST")


@dataclass(frozen=True)
class Route:
    template: str
    parameters: tuple
    view: object

    def path(self, **given):
        return "/" + self.template % {name: (SAMPLES | given).get(name, 1) for name in self.parameters}

    @property
    def takes_token(self):
        return self.path().startswith(("/api/", "/metrics"))


def walk(patterns, prefix=""):
    for each in patterns:
        regex = prefix + each.pattern.regex.pattern.removeprefix("^")
        if isinstance(each, URLResolver):
            yield from walk(each.url_patterns, regex)
        else:
            template, parameters = normalize(regex)[0]
            yield Route(template, tuple(parameters), each.callback)


ROUTES = list(walk(get_resolver().url_patterns))
OFFICE_ROUTES = [route for route in ROUTES if "office" in route.parameters and not route.takes_token]
ADMIN_ROUTES = [
    route for route in ROUTES if route.path().startswith("/admin/") and route.path() not in PUBLIC
]


@pytest.fixture
def rows(office, storm):
    """Keys of Springfield's rows, for the routes that take one."""
    Office.objects.update(english_voice="espeak-ng")  # quick to load
    product, now = storm.send(office, "forecast", "tornado"), timezone.now()
    airing = Airing.objects.create(office=office, transmitter="BRA", started=now, ended=now)
    return {product.pk, airing.pk, office.events.first().pk, office.suites.first().pk}


@pytest.fixture
def neighbour(db, data_folder):
    facts = {"icao": "KTOP", "node": "TOP", "time_zone": "America/Chicago", "latitude": 39, "longitude": -96}
    return Office.objects.create(id="TOP", name="Topeka", **facts)


def is_sent_to_log_in(response):
    return response.status_code == 302 and response["Location"].startswith(("/login", "/admin/login/"))


def test_the_walk_finds_every_part_of_the_project():
    paths = {route.path() for route in ROUTES}
    assert {
        "/SGF/pending",
        "/SGF/compose",
        "/SGF/settings/",
        "/SGF/listen/BRA",
        "/api/products",
        *PUBLIC,
    } <= paths


def test_every_office_route_names_a_role():
    assert [route.path() for route in OFFICE_ROUTES if not hasattr(route.view, "role")] == []


def test_settings_are_for_focal_points():
    assert {route.view.role for route in OFFICE_ROUTES if "/settings/" in route.path()} == {Role.FOCAL_POINT}


def test_a_stranger_gets_nothing(client, rows):
    for route in ROUTES:
        for method in METHODS if route.path() not in PUBLIC else ():
            response = client.generic(method, route.path())
            refused = (
                response.status_code in (401, 404, 405) if route.takes_token else is_sent_to_log_in(response)
            )
            assert refused, (method, route.path(), response.status_code)


@pytest.mark.slow
@pytest.mark.parametrize("role", Role)
def test_each_role_gets_its_routes_and_no_others(client, member, rows, role):
    client.force_login(member(role))
    for route in OFFICE_ROUTES:
        statuses = {client.generic(method, route.path()).status_code for method in METHODS}
        if role < route.view.role:
            assert 403 in statuses, route.path()
            assert statuses <= {403, 405}, route.path()
        else:
            assert not statuses & {403, 500}, route.path()


def test_a_viewer_can_change_nothing(client, member, rows):
    client.force_login(member(Role.VIEWER))
    with CaptureQueriesContext(connection) as queries:
        for route in OFFICE_ROUTES:
            for pk in rows if "pk" in route.parameters else [None]:
                client.post(route.path(pk=pk), {"message": "1:1", "banner": 1})
    writes = [query["sql"] for query in queries if query["sql"].startswith(("INSERT", "UPDATE", "DELETE"))]
    assert [sql for sql in writes if '"broadcast_' in sql] == []


def test_another_offices_admin_is_refused(client, member, neighbour, rows):
    client.force_login(member(Role.ADMIN, of=neighbour))
    for route in OFFICE_ROUTES:
        statuses = {client.generic(method, route.path()).status_code for method in METHODS}
        assert 403 in statuses, route.path()
        assert statuses <= {403, 405}, route.path()


def test_a_row_cannot_be_reached_through_another_office(client, member, neighbour, rows):
    client.force_login(member(Role.ADMIN, of=neighbour))
    for route in OFFICE_ROUTES:
        for pk in rows if {"pk", "number"} & set(route.parameters) else ():
            for method in METHODS:
                theirs = client.generic(method, route.path(office="TOP", pk=pk))
                nobodys = client.generic(method, route.path(office="TOP", pk=10**9, number=10**9))
                assert theirs.status_code == nobodys.status_code, route.path()
                assert "Zone Forecast" not in theirs.text, route.path()


def test_only_admins_enter_django_admin(client, member):
    client.force_login(member(Role.FOCAL_POINT))
    for route in ADMIN_ROUTES:
        assert client.get(route.path()).status_code == 302, route.path()


def test_a_login_is_no_token(client, member):
    client.force_login(member(Role.ADMIN))
    for route in ROUTES:
        if route.takes_token:
            assert client.get(route.path()).status_code in (401, 404, 405), route.path()


def test_no_post_is_taken_without_its_csrf_token(admin_user, office):
    client = Client(enforce_csrf_checks=True)
    client.force_login(admin_user)
    for route in ROUTES:
        if not route.takes_token:
            response = client.post(route.path())
            assert response.status_code == 403, route.path()
    assert "Nothing was done" in response.text


def test_every_page_carries_the_content_security_policy(forecaster):
    for path in ("/login", "/SGF/", "/SGF/settings/", "/admin/login/", "/nowhere"):
        policy = forecaster.get(path)["Content-Security-Policy"]
        assert "default-src 'self'" in policy
        assert "unsafe" not in policy
