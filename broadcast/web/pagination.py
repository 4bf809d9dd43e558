"""Pages of a long list. Nothing counts the rows, which would slow with history."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest

Row = TypeVar("Row")

_LAST_PAGE = 100_000


@dataclass(frozen=True)
class Page(Generic[Row]):
    rows: list[Row]
    number: int
    has_next: bool

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def has_previous(self) -> bool:
        return self.number > 1


def page_of(request: HttpRequest, rows: "QuerySet[Any, Row] | Sequence[Row]", size: int = 50) -> Page[Row]:
    """The page that `?page=` asks for."""
    try:
        number = min(max(int(request.GET.get("page", 1)), 1), _LAST_PAGE)
    except ValueError:
        number = 1
    found = list(rows[(number - 1) * size : number * size + 1])
    return Page(found[:size], number, has_next=len(found) > size)
