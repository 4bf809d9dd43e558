import gc
import threading
from contextlib import closing

import pytest
from django.core.cache import cache

from broadcast.configuration.new_office import set_up_office
from broadcast.configuration.new_station import set_up_station
from broadcast.feeds import nwws_client, weather_gov_api
from broadcast.models import Membership, Role
from broadcast.pipeline.practice_mode import set_mode
from formatter.areas.station_search import find_station
from tests.helpers import clock
from tests.helpers.browser import PASSWORD, browser, page  # noqa: F401
from tests.helpers.desk import Desk, three_transmitters
from tests.helpers.prosody import Prosody
from tests.helpers.servers import Postgres, Redis
from tests.helpers.storm import Storm
from tests.helpers.studio import Studio
from tests.helpers.tokens import bearer  # noqa: F401
from tests.helpers.weather_gov_service import Service

_SLOW_FIXTURES = {"browser", "desk", "postgres", "prosody", "redis", "studio"}


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Mark the tests that start servers or simulate the air as slow, and run their files first."""
    for item in items:
        if _SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker("slow")
    yield
    # A long file that starts last would leave the other cores idle.
    slow_files = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: item.path not in slow_files)


def pytest_collection_finish():
    gc.freeze()  # or each full garbage collection would walk everything that has been imported


@pytest.fixture(autouse=True)
def _real_time_afterwards():
    yield
    clock.reset()
    cache.clear()  # what was cached in the future would not expire


@pytest.fixture
def data_folder(settings, tmp_path_factory):
    settings.NWRWEB_DATA = tmp_path_factory.mktemp("data")
    return settings.NWRWEB_DATA


@pytest.fixture
def office(db, data_folder):
    """Springfield, in practice mode."""
    return set_up_office("SGF")[0]


@pytest.fixture
def member(office, django_user_model):
    """Makes a user who is named for their office and role."""

    def make(role=Role.FORECASTER, of=office):
        user = django_user_model.objects.create_user(f"{of.id}-{role.name}".lower(), password=PASSWORD)
        Membership.objects.create(user=user, office=of, role=role)
        return user

    return make


@pytest.fixture
def forecaster(client, member):
    """A client that is logged in as Springfield's forecaster."""
    client.force_login(member(Role.FORECASTER))
    return client


@pytest.fixture
def focal_point(client, member):
    """A client that is logged in as Springfield's focal point."""
    client.force_login(member(Role.FOCAL_POINT))
    return client


@pytest.fixture
def administrator(client, member):
    """A client that is logged in as Springfield's admin."""
    client.force_login(member(Role.ADMIN))
    return client


@pytest.fixture(params=["own files", "a shared file"])
def desk(request, office):
    """An operational office of three transmitters, whose evacuation orders have their own files or one."""
    three_transmitters(office, shared=request.param == "a shared file")
    desk = Desk(office)
    desk.set_mode()
    return desk


@pytest.fixture
def studio(office):
    """Springfield, operational."""
    set_mode(office, operational=True, by="focal point")
    return Studio(office)


@pytest.fixture
def nws(monkeypatch):
    """An imitation of api.weather.gov, on loopback."""
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(weather_gov_api, "PAUSE_SECONDS", 0)
    with Service() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def station(db, data_folder, settings, nws):
    """A station for Greene County that polls `nws`."""
    settings.NWRWEB_NWS_API = nws.url
    return set_up_station(find_station("Greene County, MO"), "ops@example.org", "tests")[0]


@pytest.fixture
def prosody(tmp_path, monkeypatch, request):
    """An XMPP server like that of NWWS-OI, on loopback."""
    with closing(Prosody(tmp_path, **getattr(request, "param", {}))) as server:
        monkeypatch.setenv("SSL_CERT_FILE", str(server.certificate))
        monkeypatch.setattr(nwws_client, "FIRST_BACK_OFF", 0.1)
        yield server


@pytest.fixture
def storm():
    return Storm()


@pytest.fixture(scope="session")
def postgres():
    with closing(Postgres()) as server:
        yield server


@pytest.fixture
def redis():
    with closing(Redis()) as server:
        yield server
