"""The `--station` option: who a SAME header says it is from."""

from argparse import ArgumentParser, ArgumentTypeError
from itertools import chain

from broadcast.air.same.header import read_sender
from formatter.areas import directory
from formatter.crs import CrsMessage


def add_station_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--station",
        type=_sender,
        metavar="KCLE/NWS",
        help="the sender in SAME headers (default: the office that the message's header points to)",
    )


def sender_of(message: CrsMessage) -> str:
    """The office that a SAME header names.

    In CCCNNNXXX, the label is often the office. Offices share a node, and the areas tell them apart.
    """
    node, label = message.pil[:3], message.pil[6:]
    known = directory()
    on_node = [office for office in known.offices() if office.node == node]
    labelled = (office for office in on_node if office.id == label)
    areas = filter(None, map(known.area, message.areas))
    serving = (office for area in areas for office in on_node if office.id in area.offices)
    office = next(chain(labelled, serving), None) or known.office(node) or next(iter(on_node), None)
    return f"{office.icao if office else 'K' + node}/NWS"


def _sender(text: str) -> str:
    try:
        return read_sender(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
