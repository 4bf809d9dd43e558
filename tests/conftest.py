from contextlib import closing

import pytest
from django.core.cache import cache

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Membership, Role
from tests import clock
from tests.browser import PASSWORD, browser, page  # noqa: F401
from tests.desk import Desk, three_transmitters
from tests.servers import Postgres, Redis
from tests.storm import Storm
from tests.tokens import bearer  # noqa: F401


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
