"""The National Weather Service's list of transmitters, in its two forms."""

from formatter.areas import directory
from formatter.areas.states import same_state

COLUMNS = ("SAME", "SITENAME", "FREQ", "CALLSIGN", "LAT", "LON", "STATUS", "WFO")


def rows(*more, without=()):
    """Springfield's transmitters as shipped, with some changes."""
    shipped = [
        (f"0{same_state(county):02}{county[3:]}", each.site, each.frequency, each.call_sign)
        for each in directory().stations("SGF")
        for county in each.counties
        if (each.label, county) not in without
    ]
    return [(*row, "37.1", "-93.2", "NORMAL", "Springfield|MO") for row in (*shipped, *more)]


def table(*more, separator="\t", **options):
    return "\n".join(separator.join(row) for row in (COLUMNS, *rows(*more, **options)))


def script(*more):
    cells = (
        (name, at, cell)
        for at, row in enumerate(rows(*more))
        for name, cell in zip(COLUMNS, row, strict=True)
    )
    return "var SAME = new Array();\n" + "".join(f'{name}[{at}] = "{cell}";\n' for name, at, cell in cells)
