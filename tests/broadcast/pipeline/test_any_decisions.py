"""Two forecasters and a focal point act at random, judged by what a model of BMH and playout's cycle air.

Each order or warning says "case N", and each wording of it "road N". The model knows only what people saw
and did. Set NWRWEB_SEQUENCES to a number of runs for a longer search from a fresh seed.
"""

import os
import re
import shutil
from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import timedelta
from itertools import count

import pytest
from django.db import transaction
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.history import undoing
from broadcast.configuration.saving import save
from broadcast.pipeline import message_actions
from broadcast.pipeline.editing import EditConflictError, edit_alert
from broadcast.pipeline.processing import run_again
from tests.helpers import clock
from tests.helpers.cap_alerts import alert
from tests.helpers.desk import AREAS, EVERYWHERE, Desk, seen, three_transmitters
from tests.helpers.settings_editing import delete

pytestmark = pytest.mark.slow

PEOPLE = ("Ana", "Ben")
CALL_UP_EXCLUSIVE = ("EVI", "TOR")

people = st.sampled_from(PEOPLE)
some_areas = st.lists(st.sampled_from(EVERYWHERE), min_size=1, unique=True)
some_labels = st.just(list(AREAS)) | st.lists(st.sampled_from(list(AREAS)), min_size=1, unique=True)
is_stale = st.sampled_from([False, False, True])


def told_in(text):
    found = re.search(r"case (\d+).*road (\d+)", text, re.DOTALL)
    return (int(found[1]), int(found[2])) if found else (None, None)


@dataclass
class Case:
    number: int
    is_tornado: bool
    areas: list
    is_drill: bool
    row: object = None
    resent: str = ""  # its first wording, as the feed would send it again
    written: dict = field(default_factory=dict)  # by label, the road last written for it
    on_air: dict = field(default_factory=dict)  # by label, the road last approved there
    approved: set = field(default_factory=set)  # every road that has been approved anywhere
    stopped: set = field(default_factory=set)  # labels where no countdown may send it
    refused: set = field(default_factory=set)
    missed: set = field(default_factory=set)  # labels that were away when something was done to it
    tones: int = 1  # the most that an area may hear
    must_tone: bool = True

    def serving(self, labels):
        return [label for label in labels if set(AREAS[label]) & set(self.areas)]


class Decisions(RuleBasedStateMachine):
    def __init__(self, office, shared):
        super().__init__()
        self.atomic = transaction.atomic()
        self.atomic.__enter__()
        office.refresh_from_db()
        self.office, self.shared, self.desk = office, shared, Desk(office)
        self.cases, self.dropped, self.numbers = {}, set(), count(101)
        self.away = {}  # by label, the revision that deleted it, or None if it is out of service
        self.pages = {}  # by person: each message that they last saw, and its Edit form
        self.bmh_since = 0

    def teardown(self):
        transaction.set_rollback(True)
        self.atomic.__exit__(None, None, None)
        clock.reset()
        for name in ("ready", "test", "pending"):
            shutil.rmtree(self.office.folder(name), ignore_errors=True)

    @property
    def present(self):
        return [label for label in AREAS if label not in self.away]

    @initialize(operational=st.sampled_from([True, True, False]), areas=some_areas, as_cap=st.booleans())
    def begin(self, operational, areas, as_cap):
        self.as_cap = as_cap  # for all orders, since one in each form would count as the same
        self.desk.set_mode(operational)
        self.arrive(is_tornado=False, areas=areas, by_hand=not operational)

    @precondition(lambda self: len(self.cases) < 3)
    @rule(is_tornado=st.booleans(), areas=some_areas, by_hand=st.booleans())
    def arrive(self, is_tornado, areas, by_hand):
        case = Case(next(self.numbers), is_tornado, areas, by_hand and not self.office.operational)
        self.cases[case.number] = case
        road = self.write(case)
        case.row = self.desk.feed(self.text_of(case, road), by_hand=by_hand)
        case.resent = self.text_of(case, road, title="Weather Message...RESENT")
        if is_tornado:
            self.air(case, dict.fromkeys(case.serving(self.present), road))

    @precondition(lambda self: any(not case.is_drill for case in self.cases.values()))
    @rule(data=st.data())
    def send_again(self, data):
        case = self.one_of([case for case in self.cases.values() if not case.is_drill], data)
        self.desk.feed(case.resent)

    @precondition(lambda self: self.cases)
    @rule(data=st.data(), by=people)
    def run_again(self, data, by):
        run_again(self.one_of(self.cases.values(), data).row, by)

    @precondition(lambda self: self.cases)
    @rule(data=st.data(), by=people, labels=some_labels, stale=is_stale)
    def approve(self, data, by, labels, stale):
        rows = self.picked(data, by, labels, stale, "pending")
        done = seen(message_actions.approve(self.office, seen(rows), by).done)
        for row in (row for row in rows if row.number in done):
            number, road = told_in(row.crs.text)
            self.air(self.cases[number], {row.transmitter: road})
            self.cases[number].stopped.add(row.transmitter)

    @precondition(lambda self: self.cases)
    @rule(data=st.data(), by=people, labels=some_labels, stale=is_stale)
    def reject(self, data, by, labels, stale):
        for row in message_actions.reject(
            self.office, seen(self.picked(data, by, labels, stale, "pending")), by
        ).done:
            case = self.touched(row)
            case.stopped.add(row.transmitter)
            if row.transmitter in case.on_air:
                case.written[row.transmitter] = case.on_air[row.transmitter]
            else:
                case.refused.add(row.transmitter)

    @precondition(lambda self: self.cases)
    @rule(data=st.data(), by=people, labels=some_labels, stale=is_stale)
    def hold(self, data, by, labels, stale):
        rows = self.picked(data, by, labels, stale, "pending")
        for held in message_actions.hold(self.office, seen(rows), by).done:
            case = self.touched(held)
            case.stopped |= {row.transmitter for row in self.desk.pending() if self.case_of(row) is case}

    @precondition(lambda self: self.cases)
    @rule(data=st.data(), by=people, labels=some_labels, stale=is_stale)
    def remove(self, data, by, labels, stale):
        for row in message_actions.remove(self.office, seen(self.picked(data, by, labels, stale)), by):
            case = self.touched(row)
            case.on_air.pop(row.transmitter, None)
            case.written.pop(row.transmitter, None)
            case.stopped.add(row.transmitter)
            case.refused.add(row.transmitter)

    @precondition(lambda self: self.cases)
    @rule(data=st.data(), by=people, labels=some_labels, stale=is_stale, again=is_stale, words=st.booleans())
    def edit(self, data, by, labels, stale, again, words):
        rows = [row for row in self.picked(data, by, labels, stale) if row.is_editable]
        if not rows:
            return
        opened, road = self.pages[by][rows[0]], next(self.numbers)
        text = re.sub(r"road \d+", f"road {road}", opened.text)
        wanted = replace(opened, text=text) if words else replace(opened, periodicity=timedelta(minutes=road))
        arguments = rows[0], [row.transmitter for row in rows], opened, wanted, by
        try:
            try:
                result = edit_alert(*arguments, tone_again=again)
            except EditConflictError as error:
                overruled = seen(row for each in error.conflicts for row in each.copies)
                result = edit_alert(*arguments, tone_again=again, overruled=overruled)
        except message_actions.MessageError:
            return  # it has gone since the page was opened
        case = self.touched(rows[0])
        case.tones += again
        if words:
            case.written |= {row.transmitter: road for row in (*result.waiting, *result.changed)}

    @precondition(lambda self: self.correctable())
    @rule(data=st.data(), by=people, areas=some_areas, again=is_stale)
    def correct(self, data, by, areas, again):
        case = self.one_of(self.correctable(), data)
        was_on_air, case.areas, case.on_air, case.refused = set(case.on_air), areas, {}, set()
        road = self.write(case)
        case.row = self.desk.correct(case.row, self.text_of(case, road), by, tone_again=again)
        case.tones += again
        case.stopped = set()
        serving = case.serving(self.present)
        self.air(case, {label: road for label in serving if case.is_tornado or label in was_on_air})

    @rule()
    def countdowns_end(self):
        waiting = self.desk.pending()
        self.desk.wait(3)
        for row in waiting:
            row.refresh_from_db()
            if row.standing == "live":
                case, label = self.case_of(row), row.transmitter
                assert label not in case.stopped, "a countdown overrode a person"
                self.air(case, {label: told_in(row.crs.text)[1]})

    @rule(label=st.sampled_from(list(AREAS)), deleting=st.booleans())
    def transmitter_comes_or_goes(self, label, deleting):
        if label not in self.away:
            self.away[label] = (
                delete(ItemKind.TRANSMITTER, label) if deleting else self.desk.set_service(label, False)
            )
            return
        if revision := self.away.pop(label):
            save("SGF", undoing(revision), by="Flo")
        else:
            self.desk.set_service(label, True)
        for case in (case for case in self.cases.values() if case.serving([label])):
            self.judge_return(case, label)

    @rule(data=st.data(), tones=st.booleans())
    def change_mode(self, data, tones):
        drills = [case for case in self.cases.values() if case.is_drill]
        kept = [case for case in drills if data.draw(st.booleans())]
        for row in self.desk.pending():
            self.case_of(row).stopped.add(row.transmitter)
        self.desk.set_mode(not self.office.operational, keep=[str(case.row.pk) for case in kept], tones=tones)
        self.desk.tones, self.bmh_since = [], len(self.desk.bmh.received)
        for case in drills:
            case.is_drill = False
            if case not in kept:
                self.dropped.add(self.cases.pop(case.number).number)
        for case in self.cases.values():
            case.must_tone, case.tones = tones, max(case.tones, 1)
        self.pages = {
            by: {row: form for row, form in page.items() if self.case_of(row)}
            for by, page in self.pages.items()
        }

    @invariant()
    def each_area_hears_what_was_last_approved_and_is_toned_once(self):
        live = self.desk.listen()
        for label in self.present:
            self.judge_playout(label, live[label])
        for row in self.desk.pending():
            case, label, road = self.case_of(row), row.transmitter, told_in(row.crs.text)[1]
            if label in case.refused:  # it returns with any later edit of the others
                case.written[label] = max(road, case.written.get(label, road))
            assert road == case.written.setdefault(label, road), "an edit was undone"
        held = {
            (*told_in(row.crs.text), row.transmitter) for row in (*self.desk.pending(), *self.desk.live())
        }
        for case in self.cases.values():
            for label in set(case.serving(self.present)) & case.written.keys() - case.refused:
                assert (case.number, case.written[label], label) in held, "what was last written is lost"
        assert not self.desk.bmh.dropped
        assert not self.office.products.filter(status="failed").exists()
        assert not self.dropped & {told_in(each.text)[0] for each in self.desk.bmh.received}, "a drill aired"
        if self.office.operational:
            self.judge_bmh()
        else:
            assert len(self.desk.bmh.received) == self.bmh_since, "practice reached BMH"

    def judge_playout(self, label, live):
        heard = Counter((*told_in(each.message.text), area) for each in live for area in set(each.areas))
        due = {
            (case.number, case.on_air[label], area)
            for case in self.cases.values()
            for area in AREAS[label]
            if label in case.on_air and area in case.areas
        }
        assert {key: times for key, times in heard.items() if key[0]} == dict.fromkeys(due, 1)
        has_tornado = any(case.is_tornado and label in case.on_air for case in self.cases.values())
        assert any(each.message.nnn == "SUM" for each in live) == has_tornado, "the summary is wrong"
        tones = Counter((told_in(text)[0], area) for toned, area, text in self.desk.tones if toned == label)
        self.judge_tones(tones, {(number, area) for number, _, area in due})

    def judge_bmh(self):
        bmh, now = self.desk.bmh, self.desk.now
        assert not [each for each in bmh.live(now) if each.is_remover and each.nnn in CALL_UP_EXCLUSIVE]
        for case in self.cases.values():
            is_shared = self.shared and not case.is_tornado
            for labels in [list(AREAS)] if is_shared else ([label] for label in AREAS):
                own = lambda each: told_in(each.text)[0] == case.number and bmh.route(each) & set(labels)  # noqa: B023, E731
                due = set()
                for area in {area for label in labels for area in AREAS[label]}:
                    hearers = [
                        it for it in labels if it in self.present and area in AREAS[it] and area in case.areas
                    ]
                    roads = {case.on_air[label] for label in hearers if label in case.on_air}
                    heard = [
                        told_in(each.text)[1] for each in bmh.live(now) if own(each) and area in each.areas
                    ]
                    due |= {(case.number, area)} if roads else set()
                    # A toned file names only the areas that it tones, and plays for its transmitter's others.
                    assert len(heard) <= bool(roads), f"BMH has {heard} for {area}"
                    assert all(road in case.approved and road >= min(roads) for road in heard)
                    assert is_shared or set(heard) <= roads
                    assert not roads or any(
                        own(each) and set(hearers) <= bmh.route(each) for each in bmh.live(now)
                    )
                toned = (each for each in bmh.received[self.bmh_since :] if each.toned and own(each))
                self.judge_tones(Counter((case.number, area) for each in toned for area in each.areas), due)

    def judge_tones(self, tones, due):
        for (number, area), times in tones.items():
            assert times <= self.cases[number].tones, f"{area} was toned again"
        for number, area in due if self.office.operational else ():
            assert tones[number, area] or not self.cases[number].must_tone, f"{area} was never toned"

    def judge_return(self, case, label):
        """A transmitter says what it said before, unless people have dealt with the case meanwhile."""
        rows = (row for row in self.desk.live(label) if self.case_of(row) is case)
        road = next((told_in(row.crs.text)[1] for row in rows), None)
        others = [each for each in case.serving(self.present) if each != label]
        if label in case.missed:
            agreed = {case.on_air.get(each) for each in others}
            is_settled = not [row for row in self.desk.pending(*others) if self.case_of(row) is case]
            if case.is_tornado and not case.refused:
                assert road
            elif others and agreed == {None} and set(others) <= case.refused and label not in case.on_air:
                assert road is None or case.is_tornado
            elif road and len(agreed) == 1 and None not in agreed and is_settled and not case.stopped:
                assert {road} == agreed
            assert road is None or road in case.approved or case.is_tornado
            case.on_air.pop(label, None)
            case.written.pop(label, None)
            case.missed.discard(label)
            case.on_air |= {label: road} if road else {}
            case.approved |= {road}

    def picked(self, data, by, labels, stale, standing=None):
        """One case's messages as a person sees them, on a page that may be out of date."""
        if not stale or by not in self.pages:
            self.pages[by] = {row: self.desk.opened(row) for row in (*self.desk.live(), *self.desk.pending())}
        rows = [row for row in self.pages[by] if standing in (None, row.standing)]
        numbers = sorted({told_in(row.crs.text)[0] for row in rows})
        number = data.draw(st.sampled_from(numbers or [None]))
        return [row for row in rows if row.transmitter in labels and told_in(row.crs.text)[0] == number]

    def correctable(self):
        return [case for case in self.cases.values() if case.is_drill or self.office.operational]

    def one_of(self, cases, data):
        return self.cases[data.draw(st.sampled_from([case.number for case in cases]))]

    def case_of(self, row):
        return self.cases.get(told_in(row.crs.text)[0])

    def touched(self, row):
        case = self.case_of(row)
        case.missed |= set(self.away)
        return case

    def write(self, case):
        road = next(self.numbers)
        case.written = dict.fromkeys(self.present, road)
        case.missed |= set(self.away)
        return road

    def air(self, case, roads):
        case.on_air |= roads
        case.approved |= set(roads.values())
        case.refused -= set(roads)
        case.missed |= set(self.away)

    def text_of(self, case, road, **heading):
        text = f"This is case {case.number}. Leave by road {road}."
        if case.is_tornado:
            return self.desk.tornado(case.areas, etn=case.number, text=text, **heading)
        if self.as_cap:
            places = [f"029{area[3:]}" for area in case.areas]
            age = (self.desk.now - self.desk.start) / timedelta(minutes=1)
            return alert(str(case.number), places=places, description=text, minutes_ago=age)
        return self.desk.order(text, case.areas, **heading)


@pytest.mark.timeout(0 if "NWRWEB_SEQUENCES" in os.environ else 300)
@pytest.mark.parametrize("shared", [False, True], ids=["own files", "a shared file"])
def test_each_area_hears_the_words_last_approved_is_toned_once_and_never_hears_a_drill(office, shared):
    three_transmitters(office, shared)
    runs = int(os.environ.get("NWRWEB_SEQUENCES", 0))
    run_state_machine_as_test(
        lambda: Decisions(office, shared),
        settings=settings(
            max_examples=runs or 20,
            stateful_step_count=25,
            derandomize=not runs,
            database=None,
            phases=[Phase.generate],  # shrinking takes minutes
            deadline=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
