"""What the commands share: reading their arguments and files, and printing for people or as JSON lines."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import datetime
from typing import TypeVar

from broadcast.management.input_files import read_source
from formatter.inputs import decode_input, split_input
from formatter.products import Product
from formatter.text_files import MAX_BYTES, UnreadableError, read_text

T = TypeVar("T")


class Report:
    """Prints a command's results and refusals, and keeps its exit status."""

    def __init__(self, *, as_json: bool) -> None:
        self.as_json = as_json
        self.status = 0

    def line(self, fields: Mapping[str, object], for_people: str) -> None:
        print(json.dumps(fields) if self.as_json else for_people)

    def refuse(self, source: str, cause: object) -> None:
        self.status = 1
        if self.as_json:
            print(json.dumps({"source": source, "error": str(cause)}))
        else:
            print(f"{source}: refused: {cause}", file=sys.stderr)

    def each(
        self, sources: Iterable[str], read: Callable[[bytes], Iterable[T]], limit: int | None = MAX_BYTES
    ) -> Iterator[tuple[str, T]]:
        """Yield what `read` finds in each file. An unreadable file is reported, and the rest are read."""
        for source in sources:
            try:
                for item in read(read_source(source, limit)):
                    yield source, item
            except UnreadableError as error:
                self.refuse(source, error)


def add_files_argument(parser: ArgumentParser, kind: str) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=f"{kind}, or - for standard input")


def argument_type(read: Callable[[str], T], refusal: type[Exception] = ValueError) -> Callable[[str], T]:
    """Wrap `read` so that argparse prints the text of its `refusal`, and not a message of its own."""

    def read_argument(text: str) -> T:
        try:
            return read(text)
        except refusal as error:
            raise ArgumentTypeError(error) from None

    return read_argument


def each_product(report: Report, sources: Iterable[str], now: datetime) -> Iterator[tuple[str, Product]]:
    for source, text in report.each(sources, lambda data: split_input(read_text(data))):
        try:
            yield source, decode_input(text, now)
        except UnreadableError as error:
            report.refuse(source, error)
