import pytest
from django.test import Client
from django.utils import timezone

from broadcast.models import Role


@pytest.fixture
def waiting(office, storm):
    """Sends products with every warning set to need approval, and gives the last one's pending messages."""
    for config in office.product_configs.filter(key__in=("TO.W", "SV.W", "FF.W")):
        config.options["automatic"] = False
        config.save()

    def send(*names):
        return list(storm.send(office, *names).messages.pending(timezone.now()).order_by("number"))

    return send


@pytest.fixture
def visit(live_server, member, page):
    """Opens a path in the browser, as a forecaster."""
    client = Client()
    client.force_login(member(Role.FORECASTER))
    session = {"name": "sessionid", "value": client.cookies["sessionid"].value, "url": live_server.url}
    page.context.add_cookies([session])
    return lambda path: page.goto(live_server.url + path)
