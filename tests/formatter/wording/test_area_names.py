import pytest

from tests.helpers.hearing import GREENE, heard, office, single


def named(ugc, config=None, **coded):
    said = heard(single("CEMSGF", "Stay in.", ugc=ugc, **coded), config=config)
    return said.removeprefix("This is a Civil Emergency Message for ").removesuffix(". Stay in.")


@pytest.mark.parametrize(
    ("ugc", "said"),
    [
        ("MOC077", "Greene County in Missouri"),
        ("MOC043-077-225", "Christian, Greene and Webster Counties in Missouri"),
        ("LAC019-023", "Calcasieu and Cameron Parishes in Louisiana"),
        ("MOC097-KSC021", "Cherokee County in Kansas, and Jasper County in Missouri"),
        ("MOC189-510", "Saint Louis County and the City of Saint Louis in Missouri"),
        ("PRC127", "the municipality of San Juan in Puerto Rico"),
        ("MO1077", "northwestern Greene County in Missouri"),
        ("MOC000", "Missouri"),
    ],
)
def test_grammar(ugc, said):
    assert named(ugc) == said


def test_a_zone_newer_than_the_directory_takes_its_name_from_the_product():
    assert named("MOZ901", names="Ozark Plateau-") == "Ozark Plateau in Missouri"


def test_an_office_respells_a_county_or_renames_it():
    assert named(GREENE, office(area_names={GREENE: "Green"})) == "Green County in Missouri"
    assert named(GREENE, office(area_names={GREENE: "the Springfield area"})) == "the Springfield area"


def test_a_products_own_names_outrank_the_offices():
    config = office(area_names={GREENE: "Green"}, products={"CEM": {"area_names": {GREENE: "the city"}}})
    assert named(GREENE, config) == "the city"
