"""YAML in which a value's place decides its type, so that NO, 007 and 10:30 stay text where text belongs."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import MISSING, dataclass, fields, is_dataclass
from datetime import time
from difflib import get_close_matches
from enum import Enum
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

import yaml

from broadcast.configuration.files.delimited import read_clock
from formatter.text_files import UnreadableError

MAX_DEPTH = 12

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_WHOLE_NUMBER = re.compile(r"[-+]?\d{1,9}", re.ASCII)
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")
_WIDTH = 100


@dataclass(frozen=True)
class Node:
    line: int
    place: str  # such as "products, TO.W, core"
    value: "str | list[Node] | dict[str, Node]"
    bare: bool = False  # text without quotation marks

    @property
    def is_null(self) -> bool:
        return self.bare and self.value in _NULLS

    def error(self, why: str) -> UnreadableError:
        return UnreadableError(f"line {self.line}{f' ({self.place})' if self.place else ''}: {why}")

    def sequence(self) -> "list[Node]":
        if not (self.is_null or isinstance(self.value, list)):
            raise self.error("expected a list, such as [A, B] or lines that begin with a dash")
        return self.value if isinstance(self.value, list) else []

    def mapping(self, known: Collection[str] | None = None) -> "dict[str, Node]":
        if not (self.is_null or isinstance(self.value, dict)):
            raise self.error("expected lines such as name: value")
        found = self.value if isinstance(self.value, dict) else {}
        for name, node in found.items():
            if known is not None and name not in known:
                near = get_close_matches(name[:40].lower(), known, n=1)
                raise node.error("there is no such setting" + (f"; did you mean {near[0]}?" if near else ""))
        return found

    def record(self, types: Mapping[str, Any], required: Collection[str] = ()) -> dict[str, Any]:
        found = self.mapping(types)
        if missing := [name for name in required if name not in found]:
            raise self.error(f"it lacks {', '.join(missing)}")
        return {name: node.read(types[name]) for name, node in found.items()}

    def read(self, kind: Any) -> Any:
        """Convert the node to a value of that type, as JSON would hold it.

        The type `Node` leaves it as it is.
        """
        origin, parts = get_origin(kind), get_args(kind)
        if kind is Node:
            return self
        if origin is UnionType:
            return None if self.is_null else self.read(parts[0])
        if origin in (dict, Mapping):
            return {name: node.read(parts[1]) for name, node in self.mapping().items()}
        if origin in (list, tuple):
            return [node.read(parts[0]) for node in self.sequence()]
        if isinstance(kind, type) and is_dataclass(kind):
            usual = {each.name: each.default for each in fields(kind) if each.default is not MISSING}
            given = self.record(get_type_hints(kind), [f.name for f in fields(kind) if f.name not in usual])
            return usual | given
        if not isinstance(self.value, str):
            raise self.error("expected one value; put text that holds brackets or a colon in quotation marks")
        return self.value if kind is str else self._scalar(kind, self.value.strip())

    def _scalar(self, kind: type, text: str) -> Any:
        if issubclass(kind, Enum):
            expected = f"one of {', '.join(each.value for each in kind)}"
            value = {each.value.upper(): each.value for each in kind}.get(text.upper())
        else:
            expected, read = _SCALARS[kind]
            value = read(text)
        if value is None:
            raise self.error(f"expected {expected}, not {text[:40]!r}")
        return value


def _number(text: str) -> float | None:
    try:
        number = float(text.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


_SCALARS: Mapping[type, tuple[str, Any]] = {
    bool: ("true or false", lambda text: _TRUTHS.get(text.lower())),
    int: ("a whole number", lambda text: int(text) if _WHOLE_NUMBER.fullmatch(text) else None),
    float: ("a number such as -93.4", _number),
    time: ("a time such as 22:00", lambda text: (clock := read_clock(text)) and clock.isoformat()),
}


def parse(text: str) -> Node:
    events = yaml.parse(text, _LOADER)
    values = (each for each in events if isinstance(each, yaml.NodeEvent | yaml.CollectionEndEvent))
    try:
        first = next(values, None)
        if first is None:
            raise UnreadableError("it holds only comments")
        tree = _node(first, values, "", 0)
        if (more := next(values, None)) and not (isinstance(more, yaml.ScalarEvent) and not more.value):
            raise UnreadableError(f"line {_line(more)}: a second document begins; a file holds one office")
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        has_tab = "\t" in "".join(text.split("\n")[line - 1 : line])
        why = "indent with spaces, not tabs" if has_tab else error.problem
        raise UnreadableError(f"line {line}: this is not YAML: {why}") from None
    except yaml.YAMLError:
        raise UnreadableError("it holds characters that YAML does not allow") from None
    return tree


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 1


def _node(event: yaml.Event, events: Iterator[yaml.Event], place: str, depth: int) -> Node:
    here = Node(_line(event), place, "")
    if isinstance(event, yaml.AliasEvent) or getattr(event, "anchor", None) or getattr(event, "tag", None):
        raise here.error("anchors and tags are not supported; put text that begins with &, * or ! in quotes")
    if depth > MAX_DEPTH:
        raise here.error("it is nested too deeply")
    if isinstance(event, yaml.ScalarEvent):
        if _CONTROL.search(event.value):
            raise here.error("the text holds a control character")
        return Node(here.line, place, event.value, bare=not event.style)
    inner = iter(lambda: None if isinstance(each := next(events), yaml.CollectionEndEvent) else each, None)
    if isinstance(event, yaml.SequenceStartEvent):
        return Node(here.line, place, [_node(each, events, place, depth + 1) for each in inner])
    found: dict[str, Node] = {}
    for each in inner:
        name = _node(each, events, place, depth + 1)
        if not isinstance(name.value, str):
            raise name.error("expected a name before the colon")
        if name.value in found:
            raise name.error(f"{name.value} is given twice")
        value = _node(next(events), events, f"{place}, {name.value[:40]}".removeprefix(", "), depth + 1)
        found[name.value] = Node(name.line, value.place, value.value, value.bare)
    return Node(here.line, place, found)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_str(self, data: str) -> yaml.ScalarNode:
        node = super().represent_str(data)
        node.style = None if data.isprintable() else '"'
        return node

    def represent_list(self, data: Any) -> yaml.SequenceNode:
        in_one_line = not any(isinstance(each, dict) for each in data)
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=in_one_line)


_Dumper.add_representer(str, _Dumper.represent_str)
_Dumper.add_representer(list, _Dumper.represent_list)


def written(document: Mapping[str, Any]) -> str:
    text = yaml.dump(document, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=_WIDTH)
    # Reading a file tidies odd spaces, so those that are meant are spelled out.
    return "".join(each if each.isprintable() or each == "\n" else f"\\U{ord(each):08X}" for each in text)
