import pytest

from formatter.config import OfficeConfig
from formatter.defaults import default_products
from formatter.products import decode
from formatter.wording import Audience, WordingRequest, compose
from tests.helpers.planned_office import transmitter
from tests.helpers.product_writer import GREENE, START, product, segment


@pytest.fixture
def asked():
    decoded, station = decode(product("SPSSGF", segment(GREENE)), START), transmitter()
    audience = Audience(OfficeConfig(transmitters=(station,), products={}), station, START)
    return WordingRequest(decoded, decoded.segments[0], (), (GREENE,), default_products()["SPS"], audience)


def test_the_request_may_be_passed_under_either_name(asked):
    assert "Storms are moving east." in compose(asked).text
    assert compose(brief=asked) == compose(request=asked) == compose(asked)


def test_it_takes_exactly_one_request(asked):
    for arguments in ({}, {"request": asked, "brief": asked}):
        with pytest.raises(TypeError, match="either request or brief"):
            compose(**arguments)
