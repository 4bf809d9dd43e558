"""Reads alerts in the Common Alerting Protocol (CAP 1.2) as products. Nothing that one names is fetched."""

import hashlib
import re
from contextlib import suppress
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, ParseError, tostring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from formatter.areas.states import area_of_same
from formatter.products.heading import Heading
from formatter.products.product import CapFacts, Product, Segment
from formatter.products.text_parts import Passage, Point
from formatter.products.vtec import read_vtec
from formatter.text_files import UnreadableError, check_count
from formatter.times import whole_minute

MAX_CHARACTERS = 1800  # of an alert's words, as the EAS-CAP Industry Group's guide has it

_NAMESPACE = re.compile(r"\{urn:oasis:names:tc:emergency:cap:1\.[12]\}alert")
_NWS = "w-nws.webmaster@noaa.gov"
_GATEWAY = "KWBC"  # stands for the issuing office, which such an alert does not have
_NO_EVENT = "CAP"
_LONGEST_NAME = 200
_UNUSED = ("resource", "Signature")  # they can hold megabytes of audio


def is_xml(text: str) -> bool:
    return bool(re.match(r"\s*<(?:\?xml|!|(?:\w+:)?(?:alerts?|feed)\b)", text))


def split_alerts(text: str) -> list[str]:
    """The XML of each alert in a document, oldest first. IPAWS wraps any number of them in one."""
    alerts = [each for each in _parsed(text).iter() if _NAMESPACE.fullmatch(each.tag)]
    check_count(len(alerts), "alerts")
    for element in (each for alert in alerts for each in alert.iter()):
        element[:] = [child for child in element if child.tag.rpartition("}")[2] not in _UNUSED]
        element.tail = element.tail if element not in alerts else None
    alerts.sort(key=lambda alert: _time(alert, "sent") or datetime.min.replace(tzinfo=UTC))
    return [_written(alert) for alert in alerts]


def decode_alert(text: str) -> Product:
    alert = _parsed(text)
    sender, identifier, sent = _text(alert, "sender"), _text(alert, "identifier"), _time(alert, "sent")
    if not (sender and identifier and sent):
        raise UnreadableError("a CAP alert needs an identifier, a sender and the time when it was sent")
    infos = _in_one_language(alert.findall("{*}info"))
    events = [[each.upper() for each in _values(info, "eventCode", "SAME")] for info in infos]
    code = next((own[0] for own in events if own), "")
    code = code if re.fullmatch(r"[A-Z]{3}", code) else _NO_EVENT
    infos = [info for info, own in zip(infos, events, strict=True) if code in own] or infos
    segments = tuple(_segment(number, info, sent, sender == _NWS) for number, info in enumerate(infos, 1))
    blocked = {each.upper() for info in infos for each in _values(info, "parameter", "BLOCKCHANNEL")}
    references = (each.split(",") for each in _text(alert, "references").split())
    cancels = _text(alert, "msgType") == "Cancel"
    facts = CapFacts(
        key=_key(sender, identifier),
        references=tuple(_key(*each[:2]) for each in references if len(each) > 1),
        cancels=cancels,
        is_from_nws=sender == _NWS,
        bar=_why_barred(alert, blocked) or ("" if cancels else _why_incomplete(code, segments)),
        may_tone="EAS" not in blocked,
        other_events=tuple(dict.fromkeys(own[0][:3] for own in events if own and code not in own)),
    )
    return Product(
        text=text,
        heading=Heading("XOUS50", _GATEWAY, f"{sent:%d%H%M}", ""),
        awips_id=f"{code}CAP",
        issued=whole_minute(sent),
        masthead=tuple(_text(info, "event") for info in infos[:1]),
        time_zones=(),
        spanish=bool(infos) and _text(infos[0], "language").lower().startswith("es"),
        overview=Passage(),
        segments=segments,
        warnings=(),
        cap=facts,
    )


def _why_barred(alert: Element, blocked: set[str]) -> str:
    for name, allowed in (
        ("status", ("Actual",)),
        ("scope", ("Public",)),
        ("msgType", ("Alert", "Update", "Cancel")),
    ):
        if (value := _text(alert, name)) not in allowed:
            return f"its {name} is {value or 'missing'}, and only {' or '.join(allowed)} airs"
    return "its sender has blocked it from Weather Radio (BLOCKCHANNEL NWEM)" if "NWEM" in blocked else ""


def _why_incomplete(code: str, segments: tuple[Segment, ...]) -> str:
    if code == _NO_EVENT:
        return "it has no SAME event code"
    return "" if any(each.areas for each in segments) else "it has no SAME location"


def _segment(number: int, info: Element, sent: datetime, is_from_nws: bool) -> Segment:
    places = info.findall("{*}area")
    zones = [code for each in places for code in _values(each, "geocode", "UGC")] if is_from_nws else []
    counties = (
        area for each in places for code in _values(each, "geocode", "SAME") for area in area_of_same(code)
    )
    vtec = read_vtec(_values(info, "parameter", "VTEC"), sent)[0] if is_from_nws else ()
    body, instruction = _words(info)
    passage = Passage(body=body, calls_to_action=instruction, polygon=_polygon(places))
    areas = tuple(dict.fromkeys(zones or counties))
    return Segment(number, areas, _time(info, "expires"), vtec, (), passage, f"{body}\n\n{instruction}")


def _words(info: Element) -> tuple[str, str]:
    """What happened and what to do. Where they are too long, the first gives way."""
    if given := " ".join(_values(info, "parameter", "EASText")):
        return _cut(given, MAX_CHARACTERS), ""
    # IPAWS puts the sender's number and group before its name, with commas.
    name = re.sub(r"^\d+,(?:[^,]*,)?", "", _text(info, "senderName")).strip()
    source = f"This message is from {_cut(name, _LONGEST_NAME).rstrip('.')}.\n\n" if name else ""
    described = _text(info, "description") or " ".join(_values(info, "parameter", "CMAMlongtext"))
    described = described or " ".join(_values(info, "parameter", "CMAMtext")) or _text(info, "headline")
    room = MAX_CHARACTERS - len(source)
    instruction = _cut(_text(info, "instruction"), max(room // 2, room - len(described)))
    return source + _cut(described, room - len(instruction)), instruction


def _cut(text: str, room: int) -> str:
    """Shorten a text to its last whole sentence that fits, or else its last word."""
    if len(text) <= room:
        return text
    sentences = re.match(r".*[.!?](?= )", text[: room + 1])
    return sentences[0] if sentences else text[:room].rpartition(" ")[0]


def _polygon(places: list[Element]) -> tuple[Point, ...]:
    pairs = [each.split(",") for each in _text(places[0], "polygon").split()] if places else []
    with suppress(ValueError):
        corners = tuple((float(north), float(east)) for north, east in pairs)
        if all(abs(north) <= 90 and abs(east) <= 180 for north, east in corners):
            return corners
    return ()


def _in_one_language(infos: list[Element]) -> list[Element]:
    english = [each for each in infos if (_text(each, "language") or "en").lower().startswith("en")]
    return english or [each for each in infos if _text(each, "language") == _text(infos[0], "language")]


def _parsed(text: str) -> Element:
    try:
        return fromstring(text.strip(), forbid_dtd=True)
    except DefusedXmlException:
        raise UnreadableError("XML with a document type or entities, which CAP never has") from None
    except (ParseError, ValueError) as error:
        raise UnreadableError(f"XML that is not well formed: {error}") from None


def _written(alert: Element) -> str:
    try:
        return tostring(alert, encoding="unicode", default_namespace=alert.tag[1:].partition("}")[0])
    except ValueError:  # it has elements or attributes of no namespace
        return tostring(alert, encoding="unicode")
    except RecursionError:
        raise UnreadableError("XML that is nested too deeply") from None


def _text(element: Element, name: str) -> str:
    return " ".join((element.findtext(f"{{*}}{name}") or "").split())


def _values(element: Element, name: str, value_name: str) -> list[str]:
    pairs = element.findall(f"{{*}}{name}")
    return [_text(each, "value") for each in pairs if _text(each, "valueName").upper() == value_name.upper()]


def _time(element: Element, name: str) -> datetime | None:
    with suppress(ValueError, OverflowError):
        time = datetime.fromisoformat(_text(element, name))
        return time.astimezone(UTC) if time.tzinfo and 2000 <= time.year < 2100 else None
    return None


def _key(sender: str, identifier: str) -> str:
    return hashlib.sha256(f"{sender},{identifier}".encode()).hexdigest()[:12]
