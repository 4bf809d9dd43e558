"""The `--station` option: the sender that a SAME header names."""

from argparse import ArgumentParser
from itertools import chain

from broadcast.air.same.header import read_sender
from formatter.areas import directory
from formatter.crs import CrsMessage
from nwrweb.commands.input_output import argument_type


def add_station_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--station",
        type=argument_type(read_sender),
        metavar="KCLE/NWS",
        help="the sender in SAME headers (default: the office that the message's PIL and areas suggest)",
    )


def sender_of(message: CrsMessage) -> str:
    """Guess which office sent a message, and return its sender id for a SAME header.

    The PIL's ending is often the office's id. Several offices share a node, and the areas tell them apart.
    """
    node, label = message.pil[:3], message.pil[6:]
    known = directory()
    on_node = [office for office in known.offices() if office.node == node]
    labelled = (office for office in on_node if office.id == label)
    areas = filter(None, map(known.area, message.areas))
    serving = (office for area in areas for office in on_node if office.id in area.offices)
    office = next(chain(labelled, serving), None) or known.office(node) or next(iter(on_node), None)
    return f"{office.icao if office else 'K' + node}/NWS"
