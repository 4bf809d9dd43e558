"""What in an office's configuration would keep something off the air, or is likely a mistake."""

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
from broadcast.configuration.snapshot import AREA_LISTS, Snapshot, config_of, office_row, row_of
from broadcast.configuration.time_zones import clock_of
from broadcast.configuration.validation import Problem, item_problems
from broadcast.models import Feed, Heartbeat, Role, Transmitter
from broadcast.models.icecast_url import split_password
from broadcast.pipeline.config_cache import office_directory
from broadcast.settings_ui.edit_urls import page_of_item, settings_url
from broadcast.status.feeds_and_delivery import LinkState, feed_link
from broadcast.web.display_names import area_name
from formatter.areas import Area, AreaKind, directory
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
    url: str = ""  # where it is mended


@dataclass(frozen=True)
class Finding:
    severity: Severity
    title: str
    advice: str
    cases: Sequence[Case]


def check_up(snapshot: Snapshot, role: Role = Role.FOCAL_POINT) -> list[Finding]:
    """The check-up's findings, the gravest first."""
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


def _findings(exam: "Checkup", checks: Iterable[Callable[["Checkup"], Iterator[Finding]]]) -> list[Finding]:
    findings = (finding for check in checks for finding in check(exam) if finding.cases)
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
        own = self.areas.areas(office=self.office.id)
        ground = (area for area in own if area.kind not in (AreaKind.ZONE, AreaKind.FIRE_ZONE))
        return [area for area in ground if not any(each.serves(area.code) for each in self.coverage.values())]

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


def _coverage(exam: Checkup) -> Iterator[Finding]:
    url = settings_url("transmitters", exam.office.id)
    if not exam.transmitters:
        advice = "Nothing can be broadcast."
        yield Finding(
            Severity.SERIOUS, "No transmitter is in service", advice, [Case("Add a transmitter", url)]
        )
        return
    others = (office for office in directory().offices() if office.id != exam.office.id)
    neighbours = {
        code: each for office in others for each in directory().stations(office.id) for code in each.counties
    }
    silent: list[Case] = []
    shared: list[Case] = []
    waters: list[Case] = []
    for area in exam.unserved if exam.office.whole_area else ():
        name = f"{area_name(area.code, exam.areas)} ({area.code})" if area.name else area.code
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


def _transmitters(exam: Checkup) -> Iterator[Finding]:
    bare = [exam.on(each) for each in exam.transmitters if not (each["core"] or each["fringe"])]
    yield Finding(Severity.SERIOUS, "Transmitters with no areas", "They carry no warning for anywhere.", bare)
    strays, clocks = [], []
    for each in exam.transmitters:
        served = exam.coverage[each["label"]]
        if outside := [zone for zone in each["forecast_zones"] if not served.serves(zone)]:
            strays.append(exam.on(each, " ".join(outside)))
        kept = set(map(clock_of, each["time_zones"]))
        counties = filter(None, (exam.areas.area(code) for code in each["core"] if not is_zone(code)))
        if kept and (others := {area.time_zone for area in counties if clock_of(area.time_zone) not in kept}):
            clocks.append(exam.on(each, ", ".join(sorted(others))))
    advice = "A transmitter reads a forecast only for ground that it serves."
    yield Finding(Severity.DOUBTFUL, "Forecast zones outside a transmitter's areas", advice, strays)
    advice = "Listeners there hear times by another clock than their own. Add the zone to the transmitter."
    yield Finding(Severity.DOUBTFUL, "Core counties in a time zone that is not spoken", advice, clocks)


def _area_codes(exam: Checkup) -> Iterator[Finding]:
    cases = []
    for key, item in exam.snapshot.items.items():
        if key[0] is ItemKind.TRANSMITTER:
            codes = [code for name in AREA_LISTS for code in item[name]]
        elif key[0] is ItemKind.AREA_NAME:
            codes = [item["code"]]
        else:
            codes = [code for substitutes in item.get("substitutions", {}).values() for code in substitutes]
        if unknown := [code for code in codes if not ((area := exam.areas.area(code)) and area.current)]:
            cases.append(exam.case(f"{title_of(key)}: {' '.join(dict.fromkeys(unknown))}", key))
    advice = "Correct a mistyped code. For a zone that is new, import the NWS zone correlation file."
    yield Finding(Severity.DOUBTFUL, "Area codes that are unknown or discontinued", advice, cases)


def _suites(exam: Checkup) -> Iterator[Finding]:
    url = settings_url("suites", exam.office.id)
    without = []
    missing: dict[tuple[str, str], list[str]] = defaultdict(list)
    stranded: dict[tuple[str, str], list[str]] = defaultdict(list)
    for transmitter in exam.transmitters:
        if not (suites := exam.suites_of(transmitter)):
            without.append(Case(exam.on(transmitter).text, url))
            continue
        resting = min(suites, key=lambda suite: Category(suite["category"]).rank)
        playing = {*resting["members"], *(nnn for suite in suites for nnn in suite["triggers"])}
        listed = {nnn for suite in suites for nnn in suite["members"]}
        for nnn, name in _types_made(exam, transmitter):
            if nnn not in playing:
                (stranded if nnn in listed else missing)[nnn, name].append(transmitter["label"])
    advice = "Their messages never join the cycle. Only a toned or interrupting one airs, and only once."
    yield Finding(Severity.SERIOUS, "Transmitters with no suite", advice, without)
    for title, why, types in (
        ("Products in no suite", advice, missing),
        (
            "Products that play only while something else calls up their suite",
            "Make each a trigger, or add it to the General suite.",
            stranded,
        ),
    ):
        cases = [Case(f"{name}, as {nnn}{exam.where(labels)}", url) for (nnn, name), labels in types.items()]
        yield Finding(Severity.SERIOUS, title, why, cases)


def _types_made(exam: Checkup, transmitter: Item) -> Iterator[tuple[str, str]]:
    if transmitter["summary"]["enabled"]:
        yield transmitter["summary"]["nnn"], "The summary"
    for product in exam.products:
        options = exam.options(product, transmitter)
        if _airs(options):
            name = f"{product['name']} ({product['key']})"
            yield from ((options[each], name) for each in ("nnn", "follow_up_nnn"))


def _airs(options: Item) -> bool:
    return bool(options["enabled"]) and Storage(options["storage"]).airs


def _faults(exam: Checkup) -> Iterator[Finding]:
    faults = [exam.case(str(problem), problem.key) for problem in _faults_of(exam, *ItemKind)]
    yield Finding(Severity.SERIOUS, "Settings that cannot work", "Open each and save it anew.", faults)


def _faults_of(exam: Checkup, *kinds: ItemKind) -> Iterator[Problem]:
    items = exam.snapshot.items
    return (problem for key in items if key[0] in kinds for problem in item_problems(key, items))


def _products(exam: Checkup) -> Iterator[Finding]:
    url = settings_url("new_product", exam.office.id)
    absent = [
        Case(f"{options.name} ({key})", f"{url}?key={key}")
        for key, options in default_products().items()
        if "." in key and not exam.snapshot.find(ItemKind.PRODUCT, key)
    ]
    advice = "Such a hazard waits untoned in Pending. To keep one off the air, add it and turn it off."
    yield Finding(Severity.DOUBTFUL, "Hazards with no product config", advice, absent)


def _warnings(exam: Checkup) -> Iterator[Finding]:
    off: dict[tuple[str, str], list[str]] = defaultdict(list)
    untoned: dict[tuple[str, str], list[str]] = defaultdict(list)
    for product in exam.products:
        key = product["key"]
        is_urgent = hazard(key).is_urgent
        is_warning = hazard(key).is_warning or (key in CIVIL_EVENTS and same_event(key).is_warning)
        for transmitter in exam.transmitters if is_urgent or is_warning else ():
            options = exam.options(product, transmitter)
            if not _airs(options):
                off[key, f"{product['name']} is not broadcast"].append(transmitter["label"])
            elif is_urgent and Action.NEW not in (*options["core"]["alert"], *options["core"]["same"]):
                untoned[key, f"{product['name']} is not toned"].append(transmitter["label"])
    for severity, title, advice, found in (
        (Severity.SERIOUS, "Warnings that are turned off", "Listeners will never hear these.", off),
        (
            Severity.DOUBTFUL,
            "Urgent hazards that are not toned",
            "No receiver will wake anyone for these. Make sure that this is the office's policy.",
            untoned,
        ),
    ):
        cases = [
            exam.case(text + exam.where(labels), (ItemKind.PRODUCT, (key,)))
            for (key, text), labels in found.items()
        ]
        yield Finding(severity, title, advice, cases)


def _approvals(exam: Checkup) -> Iterator[Finding]:
    """The toned warnings and civil emergencies that would not wait for ever in a new office."""
    waiting: dict[tuple[str, str], list[str]] = defaultdict(list)
    for product in exam.products:
        usual = default_products().get(product["key"])
        if not usual or not (usual.release_minutes or (usual.automatic and usual.core.alert)):
            continue
        for transmitter in exam.transmitters:
            options = exam.options(product, transmitter)
            if _airs(options) and not (options["automatic"] or options["release_minutes"]):
                waiting[product["key"], product["name"]].append(transmitter["label"])
    cases = [
        exam.case(f"{name} ({key}){exam.where(labels)}", (ItemKind.PRODUCT, (key,)))
        for (key, name), labels in waiting.items()
    ]
    advice = (
        "If nobody is at the console, these never air. Turn on “Send automatically”, "
        "or give “Send from Pending after” a few minutes."
    )
    yield Finding(Severity.DOUBTFUL, "Warnings that wait for a forecaster without limit", advice, cases)


def _message_types(exam: Checkup) -> Iterator[Finding]:
    if not exam.snapshot.all(ItemKind.MESSAGE_TYPE) or any(
        _faults_of(exam, ItemKind.PRODUCT, ItemKind.OVERRIDE)
    ):
        return
    config = config_of(exam.snapshot.items, exam.office.id)
    problems: dict[tuple[bool, str, str], list[str]] = defaultdict(list)
    for needed in needed_types(config):
        for key, name in needed.keys.items():
            problems[bool(key) and is_toned(config.products[key]), key, name] += needed.problems(config)
    cases: dict[bool, list[Case]] = {True: [], False: []}
    for (toned, key, name), found in problems.items():
        if found:
            text = f"{name}: {found[0]}" + (f", and {len(found) - 1} more" if found[1:] else "")
            url = settings_url("message_types", exam.office.id)
            cases[toned].append(exam.case(text, (ItemKind.PRODUCT, (key,))) if key else Case(text, url))
    advice = (
        "Add the type in BMH and import its database again, change the PIL ending, or turn the product off."
    )
    yield Finding(Severity.SERIOUS, "Toned products that BMH would drop or not tone", advice, cases[True])
    yield Finding(Severity.DOUBTFUL, "Other products that BMH would drop", advice, cases[False])


def _streams(exam: Checkup) -> Iterator[Finding]:
    if not exam.office.plays:
        return
    rows = exam.snapshot.rows.items()
    unsigned = [
        exam.case(str(row), key)
        for key, row in rows
        if isinstance(row, Transmitter) and row.icecast_url and not split_password(row.icecast_url)[1]
    ]
    advice = "The server will refuse the stream. Files and history hold no passwords, so type it in again."
    yield Finding(Severity.DOUBTFUL, "Icecast addresses with no password", advice, unsigned)


def _feeds(exam: Checkup) -> Iterator[Finding]:
    now, url = timezone.now(), settings_url("feeds", exam.office.id)
    running = Heartbeat.alive(now)[Heartbeat.Part.FEEDS]
    links = {feed: feed_link(feed, now, running=running) for feed in exam.office.feeds.filter(enabled=True)}
    working = {feed for feed, link in links.items() if link.state is LinkState.OK}
    # An inbox that was never used is not a fault.
    faulty = (
        link
        for feed, link in links.items()
        if feed not in working and (link.last or feed.kind in Feed.FETCHED)
    )
    cases = [Case(f"{link.name}: {link.detail}", url) for link in faulty]
    ingested = exam.office.products.filter(source__startswith="ingest ", received__gt=now - timedelta(days=1))
    if any(feed.brings_weather for feed in working) or ingested.exists():
        yield Finding(Severity.DOUBTFUL, "Feeds that are not working", "Test each, or turn it off.", cases)
    else:
        advice = (
            "No feed is working, and the ingest command has brought nothing for a day. No warning would come."
        )
        yield Finding(
            Severity.SERIOUS, "No feed brings products", advice, cases or [Case("Set up a feed", url)]
        )


def _people(exam: Checkup) -> Iterator[Finding]:
    if not exam.office.memberships.filter(role__gte=Role.FORECASTER, user__is_active=True).exists():
        advice = "Only a superuser can approve its pending messages."
        cases = [Case("Ask an administrator to give people their roles")]
        if exam.role >= Role.ADMIN:
            cases = [Case("Give people their roles", reverse("admin:auth_user_changelist"))]
        yield Finding(Severity.DOUBTFUL, "The office has no forecasters", advice, cases)


_SAFETY_CHECKS = (
    _coverage,
    _transmitters,
    _area_codes,
    _suites,
    _products,
    _warnings,
    _approvals,
    _message_types,
)
