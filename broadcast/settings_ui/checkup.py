"""The check-up: finds settings that would keep something off the air, or are likely mistakes."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from enum import StrEnum
from functools import cached_property

from django.urls import reverse
from django.utils import timezone

from broadcast.air.suites import Category
from broadcast.configuration.changes import Item, ItemKind, Items, Key, title_of
from broadcast.configuration.message_types import is_toned, needed_types
from broadcast.configuration.snapshot import AREA_LISTS, OPTION_KINDS, Snapshot, config_of, office_row, row_of
from broadcast.configuration.time_zones import clock_of
from broadcast.configuration.validation import Problem, item_problems
from broadcast.models import Feed, Heartbeat, Role, Transmitter
from broadcast.models.icecast_url import split_password
from broadcast.pipeline.config_cache import office_directory
from broadcast.settings_ui.edit_urls import page_of_item, settings_url
from broadcast.status.feeds_and_delivery import LinkState, feed_link
from broadcast.web.display_names import area_name
from formatter.areas import Area, AreaKind, Directory, directory
from formatter.crs import Storage
from formatter.defaults import default_products
from formatter.hazards import hazard
from formatter.planning.coverage import Coverage
from formatter.products import Action
from formatter.products.ugc import is_zone
from formatter.same_events import CIVIL_EVENTS, same_event


class Severity(StrEnum):
    SERIOUS = "serious"  # a warning may go unheard
    DOUBTFUL = "doubtful"
    NOTE = "note"


@dataclass(frozen=True)
class Case:
    text: str
    url: str = ""  # where it can be put right


@dataclass(frozen=True)
class Finding:
    severity: Severity
    title: str
    advice: str
    cases: Sequence[Case]


def check_up(snapshot: Snapshot, role: Role = Role.FOCAL_POINT) -> list[Finding]:
    """The check-up's findings, the most serious first."""
    return _findings(Checkup(snapshot, role), (*_SAFETY_CHECKS, _faults, _streams, _feeds, _people))


def new_findings(snapshot: Snapshot, items: Items) -> list[Finding]:
    """What the check-up would find if the items were these, and does not find now."""
    now = _findings(Checkup(snapshot), _SAFETY_CHECKS)
    known = {(finding.title, case.text) for finding in now for case in finding.cases}
    changed = replace(snapshot, items=items, office=office_row(items, snapshot.office.id))
    found = (
        replace(each, cases=[case for case in each.cases if (each.title, case.text) not in known])
        for each in _findings(Checkup(changed), _SAFETY_CHECKS)
    )
    return [each for each in found if each.cases]


def _findings(
    checkup: "Checkup", checks: Iterable[Callable[["Checkup"], Iterator[Finding]]]
) -> list[Finding]:
    findings = (finding for check in checks for finding in check(checkup) if finding.cases)
    return sorted(findings, key=lambda finding: list(Severity).index(finding.severity))


class Checkup:
    def __init__(self, snapshot: Snapshot, role: Role = Role.FOCAL_POINT) -> None:
        self.snapshot, self.office, self.role = snapshot, snapshot.office, role
        self.areas = office_directory(self.office)
        self.transmitters = [each for each in snapshot.all(ItemKind.TRANSMITTER) if each["enabled"]]
        self.products = snapshot.all(ItemKind.PRODUCT)

    @cached_property
    def coverage(self) -> dict[str, Coverage]:
        rows = (row_of(ItemKind.TRANSMITTER, each, self.office.id) for each in self.transmitters)
        return {row.label: Coverage(row.config({}), self.areas) for row in rows}

    @cached_property
    def unserved(self) -> list[Area]:
        """The office's own counties and marine zones that none of its transmitters serves."""
        own = counties_and_waters(self.areas, self.office.id)
        return [area for area in own if not any(each.serves(area.code) for each in self.coverage.values())]

    def suites_of(self, transmitter: Item) -> list[Item]:
        """A transmitter's suites that can play by themselves."""
        suites = self.snapshot.all(ItemKind.SUITE)
        return [s for s in suites if not s["manual_only"] and transmitter["label"] not in s["left_out"]]

    def options(self, product: Item, transmitter: Item) -> Item:
        override = self.snapshot.find(ItemKind.OVERRIDE, transmitter["label"], product["key"])
        return product | override if override else product

    def case(self, text: str, key: Key) -> Case:
        return Case(text, page_of_item(self.snapshot, key))

    def on(self, transmitter: Item, detail: str = "") -> Case:
        name = f"{transmitter['site']} ({transmitter['label']})"
        return self.case(
            f"{name}: {detail}" if detail else name, (ItemKind.TRANSMITTER, (transmitter["label"],))
        )

    def where(self, labels: Iterable[str]) -> str:
        labels = list(dict.fromkeys(labels))
        return "" if len(labels) == len(self.transmitters) else f", on {', '.join(labels)}"

    def products_where(self, text: str, is_faulty: Callable[[str, Item], bool]) -> list[Case]:
        """A case for each product whose options are faulty on a transmitter. `text` may name its fields."""
        cases = []
        for product in self.products:
            key, own = product["key"], ((it["label"], self.options(product, it)) for it in self.transmitters)
            if labels := [label for label, options in own if is_faulty(key, options)]:
                cases.append(
                    self.case(text.format_map(product) + self.where(labels), (ItemKind.PRODUCT, (key,)))
                )
        return cases


def counties_and_waters(areas: Directory, office_id: str) -> list[Area]:
    return [it for it in areas.areas(office=office_id) if it.kind not in (AreaKind.ZONE, AreaKind.FIRE_ZONE)]


def _coverage(checkup: Checkup) -> Iterator[Finding]:
    url = settings_url("transmitters", checkup.office.id)
    if not checkup.transmitters:
        cases = [Case("Add a transmitter", url)]
        yield Finding(Severity.SERIOUS, "No transmitter is in service", "Nothing can be broadcast.", cases)
        return
    others = (office for office in directory().offices() if office.id != checkup.office.id)
    neighbours = {
        code: each for office in others for each in directory().stations(office.id) for code in each.counties
    }
    silent: list[Case] = []
    shared: list[Case] = []
    waters: list[Case] = []
    for area in checkup.unserved if checkup.office.whole_area else ():
        name = f"{area_name(area.code, checkup.areas)} ({area.code})" if area.name else area.code
        if station := neighbours.get(area.code):
            shared.append(Case(f"{name}: {station.site}, of {station.office}", url))
        else:
            (waters if area.kind is AreaKind.MARINE else silent).append(Case(name, url))
    advice = (
        "The office warns for these, and no transmitter carries the warning. Add each to one that reaches it."
    )
    yield Finding(Severity.DOUBTFUL, "Counties with no transmitter", advice, silent)
    advice = "Warnings for these air only if that office's formatter takes your products."
    yield Finding(Severity.NOTE, "Counties that only another office's transmitter serves", advice, shared)
    advice = "Their warnings and forecasts do not air here. That is right for waters beyond radio range."
    yield Finding(Severity.NOTE, "Marine zones with no transmitter", advice, waters)


def _transmitters(checkup: Checkup) -> Iterator[Finding]:
    empty = [checkup.on(each) for each in checkup.transmitters if not (each["core"] or each["fringe"])]
    yield Finding(
        Severity.SERIOUS, "Transmitters with no areas", "They carry no warning for anywhere.", empty
    )
    far_zones, clocks = [], []
    for each in checkup.transmitters:
        served = checkup.coverage[each["label"]]
        if outside := [zone for zone in each["forecast_zones"] if not served.serves(zone)]:
            far_zones.append(checkup.on(each, " ".join(outside)))
        kept = set(map(clock_of, each["time_zones"]))
        counties = filter(None, (checkup.areas.area(code) for code in each["core"] if not is_zone(code)))
        if kept and (others := {area.time_zone for area in counties if clock_of(area.time_zone) not in kept}):
            clocks.append(checkup.on(each, ", ".join(sorted(others))))
    advice = "A transmitter reads a forecast only for areas that it serves."
    yield Finding(Severity.DOUBTFUL, "Forecast zones outside a transmitter's areas", advice, far_zones)
    advice = (
        "Listeners there hear times in a time zone other than their own. Add the zone to the transmitter."
    )
    yield Finding(Severity.DOUBTFUL, "Core counties in a time zone that is not spoken", advice, clocks)


def _area_codes(checkup: Checkup) -> Iterator[Finding]:
    cases = []
    for key, item in checkup.snapshot.items.items():
        if key[0] is ItemKind.TRANSMITTER:
            codes = [code for name in AREA_LISTS for code in item[name]]
        elif key[0] is ItemKind.AREA_NAME:
            codes = [item["code"]]
        else:
            codes = [code for substitutes in item.get("substitutions", {}).values() for code in substitutes]
        if unknown := [code for code in codes if not ((area := checkup.areas.area(code)) and area.current)]:
            cases.append(checkup.case(f"{title_of(key)}: {' '.join(dict.fromkeys(unknown))}", key))
    advice = "Correct a mistyped code. For a zone that is new, import the NWS zone correlation file."
    yield Finding(Severity.DOUBTFUL, "Area codes that are unknown or discontinued", advice, cases)


def _suites(checkup: Checkup) -> Iterator[Finding]:
    url = settings_url("suites", checkup.office.id)
    without = []
    missing: dict[tuple[str, str], list[str]] = defaultdict(list)
    untriggered: dict[tuple[str, str], list[str]] = defaultdict(list)
    for transmitter in checkup.transmitters:
        if not (suites := checkup.suites_of(transmitter)):
            without.append(Case(checkup.on(transmitter).text, url))
            continue
        lowest = min(suites, key=lambda suite: Category(suite["category"]).rank)
        playing = {*lowest["members"], *(nnn for suite in suites for nnn in suite["triggers"])}
        listed = {nnn for suite in suites for nnn in suite["members"]}
        for nnn, name in _types_made(checkup, transmitter):
            if nnn not in playing:
                (untriggered if nnn in listed else missing)[nnn, name].append(transmitter["label"])
    advice = "Their messages never join the cycle. Only a toned or interrupting one airs, and only once."
    yield Finding(Severity.SERIOUS, "Transmitters with no suite", advice, without)
    no_suite, no_trigger = (
        [Case(f"{name}, as {nnn}{checkup.where(labels)}", url) for (nnn, name), labels in types.items()]
        for types in (missing, untriggered)
    )
    yield Finding(Severity.SERIOUS, "Products in no suite", advice, no_suite)
    title = "Products that play only while something else calls up their suite"
    yield Finding(Severity.SERIOUS, title, "Make each a trigger, or add it to the General suite.", no_trigger)


def _types_made(checkup: Checkup, transmitter: Item) -> Iterator[tuple[str, str]]:
    if transmitter["summary"]["enabled"]:
        yield transmitter["summary"]["nnn"], "The summary"
    for product in checkup.products:
        options = checkup.options(product, transmitter)
        if _airs(options):
            name = f"{product['name']} ({product['key']})"
            yield from ((options[each], name) for each in ("nnn", "follow_up_nnn"))


def _airs(options: Item) -> bool:
    return bool(options["enabled"]) and Storage(options["storage"]).airs


def _faults(checkup: Checkup) -> Iterator[Finding]:
    faults = [checkup.case(str(problem), problem.key) for problem in _faults_of(checkup, *ItemKind)]
    yield Finding(Severity.SERIOUS, "Settings that cannot work", "Open each and save it anew.", faults)


def _faults_of(checkup: Checkup, *kinds: ItemKind) -> Iterator[Problem]:
    items = checkup.snapshot.items
    return (problem for key in items if key[0] in kinds for problem in item_problems(key, items))


def _products(checkup: Checkup) -> Iterator[Finding]:
    url = settings_url("new_product", checkup.office.id)
    absent = [
        Case(f"{options.name} ({key})", f"{url}?key={key}")
        for key, options in default_products().items()
        if "." in key and not checkup.snapshot.find(ItemKind.PRODUCT, key)
    ]
    advice = "Such a hazard waits untoned in Pending. To keep one off the air, add it and turn it off."
    yield Finding(Severity.DOUBTFUL, "Hazards with no product config", advice, absent)


def _warnings(checkup: Checkup) -> Iterator[Finding]:
    off = checkup.products_where("{name} is not broadcast", _is_silent_warning)
    yield Finding(Severity.SERIOUS, "Warnings that are turned off", "Listeners will never hear these.", off)
    advice = "No receiver will wake anyone for these. Make sure that this is the office's policy."
    untoned = checkup.products_where("{name} is not toned", _is_urgent_but_untoned)
    yield Finding(Severity.DOUBTFUL, "Urgent hazards that are not toned", advice, untoned)
    advice = (
        "If nobody is at the console, these never air. Turn on “Send automatically”, "
        "or give “Send from Pending after” a few minutes."
    )
    waiting = checkup.products_where("{name} ({key})", _waits_without_limit)
    yield Finding(Severity.DOUBTFUL, "Warnings that wait for a forecaster without limit", advice, waiting)


def _is_silent_warning(key: str, options: Item) -> bool:
    is_warning = hazard(key).is_warning or (key in CIVIL_EVENTS and same_event(key).is_warning)
    return (is_warning or hazard(key).is_urgent) and not _airs(options)


def _is_urgent_but_untoned(key: str, options: Item) -> bool:
    toned = (*options["core"]["alert"], *options["core"]["same"])
    return hazard(key).is_urgent and _airs(options) and Action.NEW not in toned


def _waits_without_limit(key: str, options: Item) -> bool:
    """Whether it needs approval here, though by default it is toned and goes out by itself."""
    usual = default_products().get(key)
    usually_goes = usual and (usual.release_minutes or (usual.automatic and usual.core.alert))
    return bool(usually_goes) and _airs(options) and not (options["automatic"] or options["release_minutes"])


def _message_types(checkup: Checkup) -> Iterator[Finding]:
    if not checkup.snapshot.all(ItemKind.MESSAGE_TYPE) or any(_faults_of(checkup, *OPTION_KINDS)):
        return
    config = config_of(checkup.snapshot.items, checkup.office.id)
    problems: dict[tuple[bool, str, str], list[str]] = defaultdict(list)
    for needed in needed_types(config):
        for key, name in needed.keys.items():
            problems[bool(key) and is_toned(config.products[key]), key, name] += needed.problems(config)
    cases: dict[bool, list[Case]] = {True: [], False: []}
    for (toned, key, name), found in problems.items():
        if found:
            text = f"{name}: {found[0]}" + (f", and {len(found) - 1} more" if found[1:] else "")
            url = settings_url("message_types", checkup.office.id)
            cases[toned].append(checkup.case(text, (ItemKind.PRODUCT, (key,))) if key else Case(text, url))
    advice = (
        "Add the type in BMH and import its database again, change the PIL ending, or turn the product off."
    )
    yield Finding(Severity.SERIOUS, "Toned products that BMH would drop or not tone", advice, cases[True])
    yield Finding(Severity.DOUBTFUL, "Other products that BMH would drop", advice, cases[False])


def _streams(checkup: Checkup) -> Iterator[Finding]:
    if not checkup.office.plays:
        return
    rows = checkup.snapshot.rows.items()
    lacking = [
        checkup.case(str(row), key)
        for key, row in rows
        if isinstance(row, Transmitter) and row.icecast_url and not split_password(row.icecast_url)[1]
    ]
    advice = "The server will refuse the stream. Files and history hold no passwords, so type it in again."
    yield Finding(Severity.DOUBTFUL, "Icecast addresses with no password", advice, lacking)


def _feeds(checkup: Checkup) -> Iterator[Finding]:
    now, url = timezone.now(), settings_url("feeds", checkup.office.id)
    running = Heartbeat.alive(now)[Heartbeat.Part.FEEDS]
    links = {
        feed: feed_link(feed, now, running=running) for feed in checkup.office.feeds.filter(enabled=True)
    }
    working = {feed for feed, link in links.items() if link.state is LinkState.OK}
    # An inbox that was never used is not a fault.
    faulty = (
        link
        for feed, link in links.items()
        if feed not in working and (link.last or feed.kind in Feed.FETCHED)
    )
    cases = [Case(f"{link.name}: {link.detail}", url) for link in faulty]
    ingested = checkup.office.products.filter(
        source__startswith="ingest ", received__gt=now - timedelta(days=1)
    )
    if any(feed.brings_weather for feed in working) or ingested.exists():
        yield Finding(Severity.DOUBTFUL, "Feeds that are not working", "Test each, or turn it off.", cases)
    else:
        advice = (
            "No feed is working, and the ingest command has brought nothing for a day. No warning would come."
        )
        yield Finding(
            Severity.SERIOUS, "No feed brings products", advice, cases or [Case("Set up a feed", url)]
        )


def _people(checkup: Checkup) -> Iterator[Finding]:
    if not checkup.office.memberships.filter(role__gte=Role.FORECASTER, user__is_active=True).exists():
        advice = "Only a superuser can approve its pending messages."
        cases = [Case("Ask an administrator to give people their roles")]
        if checkup.role >= Role.ADMIN:
            cases = [Case("Give people their roles", reverse("admin:auth_user_changelist"))]
        yield Finding(Severity.DOUBTFUL, "The office has no forecasters", advice, cases)


_SAFETY_CHECKS = (_coverage, _transmitters, _area_codes, _suites, _products, _warnings, _message_types)
