"""Lets other programs go on using a file's delivery columns through its messages, where they once were."""

from collections.abc import Iterable
from typing import Any, Self, TypeVar

from django.db import models
from django.db.models.functions import Coalesce

from broadcast.models.crs_files import CrsFile

_Model = TypeVar("_Model", bound=models.Model)

# Each with its value for a message that has no file.
FILE_COLUMNS: dict[str, Any] = {
    "awaits_delivery": False,
    "delivered": None,
    "awaits_collection": False,
    "collected": None,
    "may_linger": False,
    "file_name": "",
    "delivery_note": "",
}


def of_file(name: str) -> Any:
    """A read-only attribute of a message that gives a column of its file."""
    return property(lambda message: getattr(message.file, name) if message.file else FILE_COLUMNS[name])


class FileColumnsQuerySet(models.QuerySet[_Model]):
    """Joins the file only for a query that names one of its columns."""

    def filter(self, *conditions: Any, **lookups: Any) -> Self:
        return super(FileColumnsQuerySet, self._with(*conditions, *lookups)).filter(*conditions, **lookups)

    def exclude(self, *conditions: Any, **lookups: Any) -> Self:
        return super(FileColumnsQuerySet, self._with(*conditions, *lookups)).exclude(*conditions, **lookups)

    def order_by(self, *names: Any) -> Self:
        return super(FileColumnsQuerySet, self._with(*names)).order_by(*names)

    def values(self, *names: Any, **options: Any) -> Any:
        return super(FileColumnsQuerySet, self.annotate(**_columns(names))).values(*names, **options)

    def values_list(self, *names: Any, **options: Any) -> Any:
        return super(FileColumnsQuerySet, self.annotate(**_columns(names))).values_list(*names, **options)

    def update(self, **values: Any) -> int:
        moved = {name: values.pop(name) for name in FILE_COLUMNS.keys() & values.keys()}
        files = CrsFile.objects.filter(messages__in=self).update(**moved) if moved else 0
        return super().update(**values) if values else files

    def _with(self, *named: Any) -> Self:
        columns = _columns(named)
        return self.alias(**columns) if columns else self


def _columns(named: Iterable[Any]) -> dict[str, Any]:
    names: set[str] = set()
    for each in named:
        names |= each.referenced_base_fields if isinstance(each, models.Q) else set()
        names |= {each.lstrip("-").partition("__")[0]} if isinstance(each, str) else set()
    return {
        name: models.F(f"file__{name}") if absent is None else Coalesce(f"file__{name}", models.Value(absent))
        for name, absent in FILE_COLUMNS.items()
        if name in names
    }
