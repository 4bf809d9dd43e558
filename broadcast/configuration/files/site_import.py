"""Turns a CRS site database into changes: transmitters, suites, BMH's message types and PIL endings."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from broadcast.air.suites import Category
from broadcast.configuration.changes import Change, Item, ItemKind, Items, key_of
from broadcast.configuration.files.import_result import FileRow, ImportResult
from broadcast.configuration.files.site_database import SiteDatabase, SiteTransmitter, parse_site_database
from broadcast.configuration.message_types import states_of
from broadcast.configuration.snapshot import Snapshot, completed
from broadcast.configuration.validation import call_sign_fault, frequency_fault
from formatter.areas.states import is_marine
from formatter.config.checks import LABEL
from formatter.config.options import BY_STATE
from formatter.crs import Language
from formatter.products.ugc import AREA_CODE, is_statewide
from formatter.text_files import UnreadableError

_MOST = {"transmitters": 50, "message types": 3000, "suites": 300}
_PIL = re.compile(r"[A-Z]{3}[A-Z\d]{4,6}", re.ASCII)
_ANNOUNCEMENTS = ("STATIONID", "TIME")  # playout makes its own
# The even number after each is the same zone in daylight time.
_TIME_ZONES = {
    "1 2": "America/Puerto_Rico",
    "3 4": "America/New_York",
    "5 6": "America/Chicago",
    "7 8": "America/Denver",
    "9 10": "America/Los_Angeles",
    "11 12": "America/Anchorage",
    "13": "America/Adak",
    "14": "Pacific/Guam",
}
_WITHOUT_DAYLIGHT_TIME = {"America/Denver": "America/Phoenix", "America/Adak": "Pacific/Honolulu"}


def read_site_database(text: str, snapshot: Snapshot) -> ImportResult:
    site = parse_site_database(text)
    suites = max(len(site.suites), sum(map(len, site.programs.values())))
    counts = len(site.transmitters), len(site.types), suites
    for (name, most), count in zip(_MOST.items(), counts, strict=True):
        if not 0 < count <= most:
            raise UnreadableError(f"it has {count:,} {name}, and from 1 to {most:,} can be imported")
    return _Import(site, snapshot).read()


class _Import:
    def __init__(self, site: SiteDatabase, snapshot: Snapshot) -> None:
        self.site, self.snapshot = site, snapshot
        self.rows: list[FileRow] = []
        self.notes: list[str] = []
        self.imported: dict[str, Item] = {}  # the file's transmitters, by mnemonic
        self.old_labels: dict[str, str] = {}  # by mnemonic, of those that the office has already

    def read(self) -> ImportResult:
        changes = list(self._transmitters())
        labels = (each["label"] for each in self.snapshot.all(ItemKind.TRANSMITTER))
        others = [label for label in labels if label not in self.old_labels.values()]
        if others:
            self.notes.append(
                f"These transmitters are not in the file, and stay as they are: {', '.join(others)}. "
                "BMH will not air their messages, so take them out of service unless nwrweb plays them."
            )
        types = self._types()
        office = self.snapshot.items[ItemKind.OFFICE, ()]
        nodes = Counter(each["pil"][:3] for each in types.values() for _ in each["transmitters"])
        node = nodes.most_common(1)[0][0] if nodes else office["node"]
        changes += [Change(ItemKind.OFFICE, office, office | {"node": node}), *self._endings(types, node)]
        changes += [*self._suites(others), *self._in_place_of_all(ItemKind.MESSAGE_TYPE, types)]
        self.notes += [
            "Each product gets the PIL ending that BMH's types have. The check-up lists those with no type.",
            "The file's passwords, voices, zones and default times are not taken, and the file is not kept.",
        ]
        return ImportResult(changes, self.rows, self.notes)

    def _refuse(self, line: int, text: str, why: str) -> None:
        self.rows.append(FileRow(line, text, error=why))

    def _transmitters(self) -> Iterator[Change]:
        areas = self._areas()
        for each in self.site.transmitters:
            quoted = f"{each.mnemonic} {each.call_sign} {each.frequency} {each.location}"[:100]
            if not LABEL.fullmatch(each.mnemonic) or each.mnemonic in self.imported:
                self.rows.append(
                    FileRow(
                        each.line, quoted, error="its mnemonic is repeated, or not 2 to 5 capitals or digits"
                    )
                )
                continue
            present = self._present(each)
            others = [*self.snapshot.all(ItemKind.TRANSMITTER), *self.imported.values()]
            item = present or completed(ItemKind.TRANSMITTER, _new_transmitter(each, others))
            core = areas[each.mnemonic] - set(item["fringe"])
            identification = each.identifications[item["language"] == Language.SPANISH]
            self.imported[each.mnemonic] = item = item | {
                "label": each.mnemonic,
                "enabled": each.enabled,
                "core": sorted(core),
                "fringe": sorted(areas[each.mnemonic] - core),
                "identification": identification or item["identification"],
            }
            if present:
                self.old_labels[each.mnemonic] = present["label"]
            name = f"The office's {present['site']} ({present['label']})" if present else "A new transmitter"
            meaning = f"{name}, with {len(areas[each.mnemonic])} areas."
            has_program = each.mnemonic in self.site.programs
            doubts = [] if has_program else ["It has no program, so BMH airs nothing on it."]
            self.rows.append(FileRow(each.line, quoted, meaning, doubts))
            yield Change(ItemKind.TRANSMITTER, present, item)

    def _present(self, wanted: SiteTransmitter) -> Item | None:
        """Find the office's transmitter by its label, or else by the start of its call sign."""
        if same_label := self.snapshot.find(ItemKind.TRANSMITTER, wanted.mnemonic):
            return same_label
        taken = {*self.old_labels.values(), *(each.mnemonic for each in self.site.transmitters)}
        free = (each for each in self.snapshot.all(ItemKind.TRANSMITTER) if each["label"] not in taken)
        alike = [each for each in free if wanted.call_sign and each["call_sign"][:5] == wanted.call_sign[:5]]
        words = set(wanted.location.lower().split())
        return max(
            alike,
            key=lambda each: (
                len(words & set(each["site"].lower().split())),
                each["frequency"] == wanted.frequency,
            ),
            default=None,
        )

    def _areas(self) -> dict[str, set[str]]:
        areas: dict[str, set[str]] = defaultdict(set)
        mnemonics = {each.mnemonic for each in self.site.transmitters}
        for area in self.site.areas:
            if not AREA_CODE.fullmatch(area.code):
                self._refuse(area.line, area.code[:40], "it is not an area code such as MOC077")
            elif is_statewide(area.code):
                self.rows.append(
                    FileRow(
                        area.line, area.code, "A whole state.", ["It is passed over: counties stand for it."]
                    )
                )
            else:
                code = f"{area.code[:2]}Z{area.code[3:]}" if is_marine(area.code) else area.code
                for mnemonic in mnemonics.intersection(area.mnemonics):
                    areas[mnemonic].add(code)
                if unknown := sorted(set(area.mnemonics) - mnemonics):
                    doubt = f"The file has no transmitter {', '.join(unknown)[:100]}."
                    self.rows.append(FileRow(area.line, area.code, f"The area {code}.", [doubt]))
        return areas

    def _types(self) -> Items:
        programs, suites = self.site.programs, self.site.suites
        playing = {
            mnemonic: {pil for suite in programs.get(mnemonic, ()) for pil in suites.get(suite.name, ())}
            for mnemonic in self.imported
        }
        types: Items = {}
        for each in self.site.types:
            if _is_product_type(each.pil):
                types[ItemKind.MESSAGE_TYPE, (each.pil,)] = {
                    "pil": each.pil,
                    "title": each.title[:100],
                    "transmitters": sorted(label for label in playing if each.pil in playing[label]),
                    "same_transmitters": sorted(self.imported.keys() & each.same_transmitters),
                }
            elif not each.pil.endswith(_ANNOUNCEMENTS):
                self._refuse(each.line, each.pil[:40], "it is not a message type such as STLTORSGF")
        return types

    def _suites(self, others: list[str]) -> Iterator[Change]:
        """Give the file's transmitters its suites. The office's stay for the rest and for Change Suite."""
        users: dict[tuple[str, str, frozenset[str]], list[str]] = defaultdict(list)
        for mnemonic in self.imported:
            for suite in self.site.programs.get(mnemonic, ()):
                if suite.name not in self.site.suites:
                    self._refuse(suite.line, suite.name[:40], "the file has no suite of that name")
                elif _categories(self.site.suites[suite.name]):
                    users[suite.name, suite.category, frozenset(_categories(suite.triggers))].append(mnemonic)
        pairs = {
            (new[3:6], old[3:6])
            for new, old in self.site.replacements
            if all(map(_is_product_type, (new, old)))
        }
        wanted: Items = {}
        for position, ((name, category, triggers), labels) in enumerate(users.items()):
            members, is_general = _categories(self.site.suites[name]), category == "general"
            is_taken = (ItemKind.SUITE, (name[:40],)) in wanted
            item = {
                "name": f"{name[:32]} ({labels[0]})" if is_taken else name[:40],
                "category": Category(category.title()).value,
                "position": position,
                "members": members,
                "triggers": [] if is_general else triggers,
                "replacements": sorted([new, old] for new, old in pairs if new in members and new != old),
                "manual_only": not (is_general or triggers),
                "left_out": {*self.imported, *others}.difference(labels),
            }
            wanted[key_of(ItemKind.SUITE, item)] = completed(ItemKind.SUITE, item)
        for own in self.snapshot.all(ItemKind.SUITE):
            key, left_out = key_of(ItemKind.SUITE, own), set(own["left_out"]).intersection(others)
            if key in wanted:
                wanted[key]["left_out"] = sorted(set(wanted[key]["left_out"]) - (set(others) - left_out))
            elif own["manual_only"]:
                left_out |= {new for new, old in self.old_labels.items() if old in own["left_out"]}
                wanted[key] = own | {"left_out": sorted(left_out)}
            elif left_out != set(others):
                wanted[key] = own | {"left_out": sorted({*left_out, *self.imported})}
        return self._in_place_of_all(ItemKind.SUITE, wanted)

    def _endings(self, types: Items, node: str) -> Iterator[Change]:
        """Set each product's commonest ending for the office, and the others as overrides."""
        by_category: dict[str, dict[str, Item]] = defaultdict(dict)
        for item in types.values():
            if item["pil"].startswith(node):
                by_category[item["pil"][3:6]][item["pil"][6:]] = item
        for product in self.snapshot.all(ItemKind.PRODUCT):
            overrides = {
                label: self.snapshot.find(ItemKind.OVERRIDE, self.old_labels.get(label, ""), product["key"])
                for label in self.imported
            }
            endings = {
                label: ending
                for label, override in overrides.items()
                if (ending := _best_ending(product | (override or {}), self.imported[label], by_category))
                is not None
            }
            if not endings:
                continue
            usual = Counter(endings.values()).most_common(1)[0][0]
            yield Change(ItemKind.PRODUCT, product, product | {"pil_ending": usual})
            for label, ending in endings.items():
                if (old := overrides[label]) or ending != usual:
                    new = (old or {}) | {"transmitter": label, "key": product["key"], "pil_ending": ending}
                    yield Change(ItemKind.OVERRIDE, old, new)

    def _in_place_of_all(self, kind: ItemKind, wanted: Items) -> Iterator[Change]:
        present = {key: item for key, item in self.snapshot.items.items() if key[0] is kind}
        return (Change(kind, present.get(key), wanted.get(key)) for key in present | wanted)


def _new_transmitter(site: SiteTransmitter, others: list[Item]) -> Item:
    """Make a transmitter, without a call sign or frequency for which the whole file would be refused.

    The file cuts call signs to five characters, so two may be alike.
    """
    zones = [zone for numbers, zone in _TIME_ZONES.items() if site.zone_number in numbers.split()]
    is_spanish = site.identifications[1] and not site.identifications[0]
    return {
        "site": (site.location or site.mnemonic)[:100],
        "call_sign": "" if call_sign_fault(site.call_sign[:10], others) else site.call_sign[:10],
        "frequency": "" if frequency_fault(site.frequency) else site.frequency,
        "language": (Language.SPANISH if is_spanish else Language.ENGLISH).value,
        "time_zones": [
            _WITHOUT_DAYLIGHT_TIME.get(it, it) if site.keeps_standard_time else it for it in zones
        ],
    }


def _is_product_type(pil: str) -> bool:
    return bool(_PIL.fullmatch(pil)) and not pil.endswith(_ANNOUNCEMENTS)


def _categories(pils: list[str]) -> list[str]:
    return list(dict.fromkeys(pil[3:6] for pil in pils if _is_product_type(pil)))


def _best_ending(options: Item, transmitter: Item, types: dict[str, dict[str, Item]]) -> str | None:
    """Return the ending under which BMH airs, and if it can tones, a product on a transmitter."""
    label, states = transmitter["label"], states_of(transmitter["core"] + transmitter["fringe"])
    issuances, follow_ups = types[options["nnn"]], types[options["follow_up_nnn"]]
    airing = {
        ending: item for ending, item in issuances.items() if label in item["transmitters"] and ending[1:]
    }

    def option(ending: str) -> str:
        is_by_state = ending in states and states <= airing.keys()
        return "" if ending == label[-3:] else BY_STATE if is_by_state else ending

    def merit(ending: str) -> tuple[object, ...]:
        is_followed_up = label in follow_ups.get(ending, {}).get("transmitters", ())
        is_toned, reach = label in airing[ending]["same_transmitters"], len(airing[ending]["transmitters"])
        return is_toned, is_followed_up, option(ending) == options["pil_ending"], not option(ending), reach

    return option(max(airing, key=merit)) if airing else None
