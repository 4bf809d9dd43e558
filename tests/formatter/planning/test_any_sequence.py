"""Random storms, delays and forecasters, judged only by the files that reach a model of BMH.

Every segment carries a reference number in its text, which is how a file is traced to it.
Set NWRWEB_SEQUENCES to a number of runs for a longer search from a fresh seed.
"""

import os
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import time, timedelta
from itertools import count

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from formatter.config import Signals, SummaryOptions
from formatter.planning import Cause, Kind
from tests.helpers.bmh import Bmh
from tests.helpers.planned_office import TONED, Office, transmitter
from tests.helpers.product_writer import CHRISTIAN, GREENE, START, TANEY, WEBSTER, at, product, segment

pytestmark = pytest.mark.slow

AREAS = (GREENE, CHRISTIAN, WEBSTER, TANEY)
CORE = {"ONE": {GREENE, CHRISTIAN, WEBSTER}, "TWO": {CHRISTIAN, WEBSTER}}
FRINGE = {"ONE": set(), "TWO": {TANEY}}
# The first hazard of a family is upgraded to the second. Coastal messages wait for approval.
FAMILIES = {"SVR": ("SV.W",), "WSW": ("WS.A", "WS.W"), "CFW": ("CF.Y", "CF.W")}
SAME_CODES = {"SV.W": "SVR", "WS.W": "WSW", "CF.W": "CFW"}
BLACKOUT = {"blackout_start": time(15, 5), "blackout_end": time(15, 25), "tone_after_blackout": True}
BLACKOUT_ENDS = 25  # minutes from the start
PRODUCTS = {"WS.W": TONED | BLACKOUT, "CF.W": {"fringe": Signals()}}
STARTING, ENDING = ("NEW", "EXA", "EXB"), ("CAN", "UPG", "EXP")
UPGRADE_LIFE = timedelta(minutes=10)

some_areas = st.lists(st.sampled_from(AREAS), min_size=1, unique=True)
fates = st.sampled_from(["arrives"] * 5 + ["is delayed"])


@dataclass(frozen=True)
class Line:
    action: str
    event: str
    end: int


@dataclass(frozen=True)
class Issued:
    """A segment, as the forecaster wrote it."""

    reference: int
    minute: int
    purge: int
    areas: tuple[str, ...]
    lines: tuple[Line, ...]
    automatic: bool

    def words(self):
        return [((line.event, area), line) for line in self.lines for area in self.areas]


def serves(label, area):
    return area in CORE[label] or area in FRINGE[label]


class Storms(RuleBasedStateMachine):
    has_mrds = True

    def __init__(self):
        super().__init__()
        summary = SummaryOptions(threshold=2)
        transmitters = (transmitter(label, CORE[label], FRINGE[label], summary=summary) for label in CORE)
        self.office = Office(*transmitters, products=PRODUCTS)
        self.references = count(1001)
        self.etns = count(1, 100)  # all alike in their last two digits, so they compete for MRDs
        self.segments = {}
        self.in_force = defaultdict(dict)  # event: area: end, as the forecaster has it
        self.delayed, self.arrived = [], []
        self.latest = {}  # (event, area): the newest segment and line to have arrived
        self.offered = {}  # the same, of those that had not expired on the way
        self.heard = {}  # (transmitter, event, area): the newest segment to have gone out
        self.due_on_air = {}
        self.issuances = defaultdict(set)
        self.ever_ended = set()
        self.tones = Counter()
        self.due_tones = set()

    @property
    def minute(self):
        return (self.office.now - START) // timedelta(minutes=1)

    @rule(family=st.sampled_from(list(FAMILIES)), areas=some_areas, data=st.data(), fate=fates)
    def new_event(self, family, areas, data, fate):
        self.tick()
        hazard = data.draw(st.sampled_from(FAMILIES[family]))
        line = Line("NEW", f"{hazard}.{next(self.etns)}", self.minute + data.draw(st.sampled_from([20, 90])))
        self.issue(family, {area: [line] for area in areas}, fate)

    @precondition(lambda self: self.current_events())
    @rule(data=st.data(), fate=fates)
    def follow_up(self, data, fate):
        event = data.draw(st.sampled_from(self.current_events()))
        self.tick()
        family = next(name for name, hazards in FAMILIES.items() if event[:4] in hazards)
        new_end = self.minute + data.draw(st.sampled_from([5, 45, 120]))
        successor = Line("NEW", f"{FAMILIES[family][-1]}.{next(self.etns)}", new_end)
        lines = {}
        for area in data.draw(some_areas):
            end = self.in_force[event].get(area, 0)
            if end <= self.minute:
                lines[area] = [Line(data.draw(st.sampled_from(["EXA", "EXB"])), event, new_end)]
                continue
            action = data.draw(st.sampled_from(["CAN", "CON", "CAN", "COR", "EXT", "EXP", "UPG"]))
            lines[area] = [Line(action, event, new_end if action == "EXT" else end)]
            if action == "UPG":
                lines[area].append(successor)
        self.issue(family, lines, fate)

    @precondition(lambda self: self.delayed)
    @rule(data=st.data())
    def late_arrival(self, data):
        self.arrive(*self.delayed.pop(data.draw(st.integers(0, len(self.delayed) - 1))))

    @precondition(lambda self: self.arrived)
    @rule(data=st.data())
    def duplicate(self, data):
        self.arrive(*data.draw(st.sampled_from(self.arrived[-3:])))

    @precondition(lambda self: self.current_events())
    @rule(data=st.data(), action=st.sampled_from(["NEW", "CAN"]))
    def test_product(self, data, action):
        event = data.draw(st.sampled_from(self.current_events()))
        part = segment(AREAS, f"{action} {event}", until=self.minute + 5)
        assert self.office.receive(product("SVRSGF", part, issued=self.minute, kind="T")) == []

    @precondition(lambda self: self.office.pending)
    @rule(data=st.data(), everything=st.booleans())
    def approve(self, data, everything):
        pending = self.office.pending
        self.listen(self.office.approve(*(pending if everything else [self.one_of(pending, data)])))

    @precondition(lambda self: self.office.pending)
    @rule(data=st.data())
    def reject(self, data):
        bulletin = self.one_of(self.office.pending, data)
        self.office.reject(bulletin)
        self.forgive_tones(bulletin)

    @precondition(lambda self: self.office.on_air)
    @rule(data=st.data())
    def withdraw(self, data):
        bulletin = self.one_of(
            [each for each in self.office.live if each.kind is not Kind.REMOVAL and not each.is_shared_file],
            data,
        )
        self.office.withdraw(bulletin)
        self.forgive_tones(bulletin)
        gone = self.told_in(bulletin.crs.text) if bulletin.kind is not Kind.UPGRADED else []
        self.due_on_air = {
            key: issued
            for key, issued in self.due_on_air.items()
            if key[0] != bulletin.transmitter or issued not in gone
        }

    @rule(minutes=st.sampled_from([11, 1, 4, 30]))
    def time_passes(self, minutes):
        self.listen(self.office.wait_until(self.minute + minutes))
        for label, event, area in self.due_tones:
            is_on_air = self.due_on_air.get((label, event, area)) is self.latest[event, area][0]
            is_blacked_out = event.startswith("WS.W") and self.minute < BLACKOUT_ENDS
            if is_on_air and not is_blacked_out and self.is_running(event, area):
                assert self.tones[label, event, area], f"{event} was never toned for {area}"
        for message in self.office.on_air if self.has_mrds else ():
            for issued in self.told_in(message.text):
                for area in message.areas:
                    assert self.is_upgraded_copy(message) or not self.is_long_over(issued, area), (
                        "never cancelled"
                    )

    @invariant()
    def no_area_is_silenced(self):
        for (label, event, area), issued in list(self.due_on_air.items()):
            ends = [line.end for line in (*issued.lines, self.latest[event, area][1]) if line.event == event]
            if min(issued.purge, *ends) <= self.minute:
                del self.due_on_air[label, event, area]
                continue
            assert self.carrying(issued, label, area, or_toned=True), f"{area} lost {event} on {label}"

    @precondition(lambda self: self.has_mrds)
    @invariant()
    def every_area_hears_the_current_state_once(self):
        for message in self.office.on_air:
            if self.is_upgraded_copy(message):
                continue
            label = message.transmitter
            for issued in self.told_in(message.text):
                for area in message.areas:
                    assert any(self.heard.get((label, line.event, area)) is issued for line in issued.lines)
                    copies = [m for m in self.carrying(issued, label, area) if not self.is_upgraded_copy(m)]
                    assert copies == [message]
        summaries = Counter(message.transmitter for message in self.office.on_air if message.nnn == "SUM")
        assert set(summaries.values()) <= {1}

    @invariant()
    def planning_knows_what_bmh_holds(self):
        held = Counter((message.pil, message.mrd) for message in self.office.on_air)
        known = (bulletin.crs for bulletin in self.office.live if bulletin.kind is not Kind.REMOVAL)
        assert held == Counter((crs.pil, crs.mrd) for crs in known)

    def current_events(self):
        return [event for event, ends in self.in_force.items() if max(ends.values()) > self.minute + 1]

    def tick(self):
        self.office.now += timedelta(minutes=1)

    def issue(self, family, changes, fate):
        """Areas with the same lines share a segment. All but a short-fused product restate their events."""
        alike = defaultdict(list)
        for area, lines in changes.items():
            for event, ends in self.in_force.items() if family != "SVR" else ():
                is_other = event[:4] in FAMILIES[family] and all(line.event != event for line in lines)
                if is_other and ends.get(area, 0) > self.minute:
                    lines = [*lines, Line("CON", event, ends[area])]
            alike[tuple(lines)].append(area)
        issued, parts = [], []
        for lines, areas in alike.items():
            ends = [line.end for line in lines if line.action not in ENDING]
            purge = min(max(ends), self.minute + 60) if ends else self.minute + 10
            one = Issued(next(self.references), self.minute, purge, tuple(areas), lines, family != "CFW")
            for (event, area), line in one.words():
                self.in_force[event][area] = 0 if line.action in ENDING else line.end
            self.segments[one.reference] = one
            issued.append(one)
            events = (f"{line.action} {line.event} {line.end}" for line in lines)
            parts.append(segment(areas, *events, purge=purge, text=f"This is reference {one.reference}."))
        text = product(f"{family}SGF", *parts, issued=self.minute)
        if fate == "arrives":
            self.arrive(text, issued)
        else:
            self.delayed.append((text, issued))

    def arrive(self, text, segments):
        is_duplicate = (text, segments) in self.arrived
        self.arrived.append((text, segments))
        news, overdue = [], []
        for issued in segments:
            for key, line in issued.words():
                is_first_issuance = line.action in STARTING and not self.issuances[key]
                if line.action in STARTING:
                    self.issuances[key].add(issued.reference)
                if key in self.latest and self.latest[key][0].minute > issued.minute:
                    overdue += self.missing_their_issuance(key) if is_first_issuance else []
                    continue
                self.expect_tones(key, issued, line)
                self.latest[key] = issued, line
                if line.action in ENDING:
                    self.ever_ended.add(key)
                for label in CORE if line.action in ENDING else ():
                    self.due_on_air.pop((label, *key), None)
                if issued.purge > self.minute:
                    self.offered[key] = issued
                    news += [(label, key, issued, line) for label in CORE if serves(label, key[1])]
        before = self.tones.copy()
        self.listen(self.office.receive(text))
        assert Cause.SEGMENT_FAILED not in self.office.banners
        for label, key, issued, line in news:
            if issued.automatic:
                assert self.heard.get((label, *key)) is issued, "an automatic message did not go out"
            if line.action == "NEW" and line.event.startswith("SV.W") and not is_duplicate:
                assert self.tones[label, *key] == before[label, *key] + 1, "a new warning was not toned"
        for key in overdue:
            assert self.tones[key] == 1, "an issuance that came after its follow-up was not toned once"

    def missing_their_issuance(self, key):
        """The transmitters that are playing only a follow-up of a thunderstorm warning in force."""
        follow_up, line = self.latest[key]
        if not key[0].startswith("SV.W") or line.action in ENDING or not self.is_running(*key):
            return []
        is_uninterrupted = key not in self.ever_ended
        playing = (label for label in CORE if self.due_on_air.get((label, *key)) is follow_up)
        return [(label, *key) for label in playing if is_uninterrupted]

    def expect_tones(self, key, issued, line):
        """An issuance is owed tones for as long as its segments follow one another without a gap."""
        event, area = key
        keys = {(label, *key) for label in CORE if area in CORE[label]}
        # A message has one SAME code, so of two such events in a segment only one is toned.
        is_alone = sum(other.event[:4] in SAME_CODES for other in issued.lines) == 1
        if not is_alone or line.action in ENDING or min(issued.purge, line.end) <= self.minute:
            self.due_tones -= keys
        elif line.action in STARTING and event[:4] in SAME_CODES and key not in self.latest:
            self.due_tones |= keys
        elif key in self.latest and not self.is_running(event, area):
            self.due_tones -= keys

    def forgive_tones(self, bulletin):
        self.due_tones = {key for key in self.due_tones if key[0] != bulletin.transmitter}

    def is_running(self, event, area):
        issued, line = self.latest[event, area]
        return min(issued.purge, line.end) > self.minute

    def listen(self, messages):
        for message in messages:
            label = message.transmitter
            assert all(serves(label, area) for area in message.areas)
            told = self.told_in(message.text)
            for issued in told[:1]:
                for key, line in issued.words():
                    is_for_area = key[1] in message.areas or (message.toned and serves(label, key[1]))
                    if not is_for_area or self.offered.get(key) is not issued:
                        continue
                    is_first_airing = self.heard.get((label, *key)) is not issued
                    self.heard[label, *key] = issued
                    if is_first_airing and not {line.action, self.latest[key][1].action} & set(ENDING):
                        self.due_on_air[label, *key] = issued
            if message.toned:
                self.count_tones(message, told)

    def count_tones(self, message, told):
        """Tones are for an event that stands in the area, once for each time that it was issued there."""
        for area in message.areas:
            # Without MRDs, a message may hold the words of several segments.
            lines = (line for issued in told if area in issued.areas for line in issued.lines)
            events = [
                line.event
                for line in lines
                if SAME_CODES.get(line.event[:4]) == message.nnn and line.action not in ENDING
            ]
            assert message.nnn != "CFW" or area in CORE[message.transmitter]
            keys = ((message.transmitter, event, area) for event in events)
            owed = [key for key in keys if self.tones[key] < len(self.issuances[key[1:]])]
            assert owed, f"{area} was toned again, or for nothing"
            self.tones[owed[0]] += 1

    def told_in(self, text):
        return [self.segments[int(number)] for number in re.findall(r"reference (\d+)", text)]

    def carrying(self, issued, label, area, or_toned=False):
        """A toned message's header lists only the areas that its tones are for."""
        return [
            message
            for message in self.office.on_air
            if message.transmitter == label
            and issued in self.told_in(message.text)
            and (area in message.areas or (or_toned and message.toned))
        ]

    def is_upgraded_copy(self, message):
        """The old message of an upgrade, in its last ten minutes."""
        is_copy = any(b.kind is Kind.UPGRADED and b.crs.mrd == message.mrd for b in self.office.live)
        assert not is_copy or message.expires <= self.office.now + UPGRADE_LIFE
        return is_copy

    def is_long_over(self, issued, area):
        """Whether every event that the segment has in force was cancelled by one that has since expired."""
        latest = [self.latest[line.event, area] for line in issued.lines if line.action not in ENDING]
        is_heard = any(self.latest[line.event, area][0] is issued for line in issued.lines)
        over = (line.action in ("CAN", "UPG") and at(new.purge) <= self.office.now for new, line in latest)
        is_current = all(line.end > self.minute for line in issued.lines)
        return bool(latest) and all(over) and is_current and not is_heard

    @staticmethod
    def one_of(bulletins, data):
        return bulletins[data.draw(st.integers(0, len(bulletins) - 1))]


class StormsWithFewMrds(Storms):
    """Without MRDs some stale words stay on the air, but nothing may be lost or toned twice."""

    has_mrds = False

    def __init__(self):
        super().__init__()
        self.office.leave_free(1, 2)


class StormsWithSharedFiles(Storms):
    """Every type ends in ALL. Each transmitter's messages are judged as before, and BMH must match them."""

    def __init__(self):
        super().__init__()
        office = self.office
        for hazard in (hazard for family in FAMILIES.values() for hazard in family):
            office.configure(hazard, pil_ending="ALL", **PRODUCTS.get(hazard, {}))
        self.outside = Bmh()
        office.files_of = self.files_of

    def files_of(self, plan):
        for file in plan.files:
            assert self.outside.receive(file.for_bmh.written(), self.office.now)
        own = (each for each in plan.released if not each.is_shared_file)
        return [replace(each, crs=replace(each.crs, pil=each.crs.pil[:6] + each.transmitter)) for each in own]

    def planning_knows_what_bmh_holds(self):
        pass

    @invariant()
    def bmh_plays_the_newest_word_that_any_transmitter_has(self):
        own = [
            each for each in self.office.live if not each.is_shared_file and each.kind is not Kind.UPGRADED
        ]
        playing = [each for each in self.outside.live(self.office.now) if not each.is_remover]
        for message in (
            each for each in playing if self.told_in(each.text) and not self.is_upgraded_copy(each)
        ):
            [issued] = self.told_in(message.text)
            assert any(issued in self.told_in(each.crs.text) for each in own), "no transmitter has it"
            for area in message.areas:
                alike = [each for each in playing if area in each.areas and issued in self.told_in(each.text)]
                assert [each for each in alike if not self.is_upgraded_copy(each)] == [message], (
                    "it plays twice"
                )
        for (label, event, area), issued in self.due_on_air.items():
            is_on_all = all(
                self.due_on_air.get((each, event, area)) is issued for each in CORE if serves(each, area)
            )
            if is_on_all and self.carrying(issued, label, area):
                assert any(issued in self.told_in(each.text) for each in playing), f"BMH lost {event}"

    def count_tones(self, message, told):
        """The file tones a county once, which may have been with an earlier word that another approved."""
        super().count_tones(message, told)
        events = {line.event for issued in told for line in issued.lines}
        for area in message.areas:
            toned = (each for each in self.outside.received if each.toned and area in each.areas)
            lines = (line for each in toned for issued in self.told_in(each.text) for line in issued.lines)
            assert any(line.event in events for line in lines), "BMH never toned it"


@pytest.mark.parametrize("machine", [Storms, StormsWithFewMrds, StormsWithSharedFiles])
def test_every_area_hears_each_event_once_and_is_toned_once(machine):
    runs = int(os.environ.get("NWRWEB_SEQUENCES", 0))
    run_state_machine_as_test(
        machine,
        settings=settings(
            max_examples=runs or 60,
            stateful_step_count=30,
            derandomize=not runs,
            database=None,
            phases=[Phase.generate],  # shrinking a storm takes minutes
            deadline=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
