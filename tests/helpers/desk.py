"""An office with three transmitters, a clock that stands still, and two listeners: a BMH and playout's cycle.

SGF serves Greene and Christian, BRA Christian and Taney, and JLN Jasper and Christian.
"""

from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from broadcast import tasks
from broadcast.air.cycle import waiting
from broadcast.configuration.changes import ItemKind
from broadcast.models import AirState, Message
from broadcast.pipeline import message_actions
from broadcast.pipeline.editing import by_words, edit_alert, newest_copies
from broadcast.pipeline.intake import Resubmission, receive
from broadcast.pipeline.practice_mode import set_mode
from broadcast.playout.load_messages import load_transmitters
from formatter.planning.edits import as_one
from tests.helpers.bmh import Bmh
from tests.helpers.clock import StoppedClock
from tests.helpers.product_writer import CHRISTIAN, GREENE, TANEY, product, segment
from tests.helpers.settings_editing import change

JASPER = "MOC097"
AREAS = {"SGF": (GREENE, CHRISTIAN), "BRA": (CHRISTIAN, TANEY), "JLN": (JASPER, CHRISTIAN)}
EVERYWHERE = (GREENE, CHRISTIAN, TANEY, JASPER)
SOUTH, NORTH = "Evacuate south on Highway 65.", "Evacuate north on Highway 65."


def seen(rows):
    return {row.number: row.revision for row in rows}


def three_transmitters(office, shared=True):
    """With `shared`, an evacuation order has one file for the state, as at Springfield."""
    office.transmitters.exclude(label__in=AREAS).delete()
    for label, areas in AREAS.items():
        summary = office.transmitters.get(label=label).summary | {"threshold": 1}
        office.transmitters.filter(label=label).update(core=sorted(areas), fringe=[], summary=summary)
    if not shared:
        evacuation = office.product_configs.get(key="EVI")
        evacuation.options["pil_ending"] = ""
        evacuation.save()
    office.config_changed()


class Desk(StoppedClock):
    def __init__(self, office):
        self.office, self.now = office, timezone.now().replace(second=1, microsecond=0)
        self.start = self.now
        types = ("EVI", "CEM", "TOR", "SVS", "SUM", "ADR")
        programs = {label: {f"STL{nnn}{end}" for nnn in types for end in (label, "MO")} for label in AREAS}
        self.bmh = Bmh(programs, AREAS)
        self.tones = []  # playout's real ones: the label, the area and the words

    def order(self, text=SOUTH, areas=EVERYWHERE, nnn="EVI", **heading):
        part = segment(areas, until=self.start + timedelta(hours=5), text=text)
        return product(f"{nnn}SGF", part, **{"issued": self.start} | heading)

    def tornado(self, areas=EVERYWHERE, action="NEW", etn=12, text="Take cover now.", **heading):
        part = segment(areas, f"{action} TO.W.{etn}", until=self.start + timedelta(hours=5), text=text)
        return product("TORSGF" if action == "NEW" else "SVSSGF", part, **{"issued": self.start} | heading)

    def feed(self, text, **options):
        [receipt] = receive(text.encode(), "a feed", self.office, **options)
        return self.office.products.get(pk=receipt.stored[0].pk) if receipt.stored else None

    def hand_in(self, text):
        return self.feed(text, by_hand=True)

    def correct(self, row, text, by="Ana", tone_again=False):
        return self.feed(text, by_hand=True, corrects=Resubmission(row, by, tone_again))

    def pending(self, *labels):
        rows = self.office.messages.pending(self.now).order_by("number")
        return [row for row in rows if row.transmitter in (labels or AREAS)]

    def live(self, *labels):
        rows = self.office.messages.live(self.now).exclude(kind__in=("removal", "summary")).order_by("number")
        return [row for row in rows if row.transmitter in (labels or AREAS)]

    def approve(self, *labels, by="Ana"):
        return message_actions.approve(self.office, seen(self.pending(*labels)), by)

    def reject(self, *labels, by="Ana"):
        return message_actions.reject(self.office, seen(self.pending(*labels)), by)

    def hold(self, by="Ana"):
        return message_actions.hold(self.office, [self.pending()[0].number], by)

    def remove(self, *labels, by="Ana"):
        return message_actions.remove(self.office, seen(self.live(*labels)), by)

    def opened(self, row):
        """What the Edit page shows for a message."""
        copies = newest_copies(row, self.now)
        own = next(each for each in copies if each.transmitter == row.transmitter)
        return as_one([each.bulletin for each in by_words(copies)[own.bulletin.words]])

    def edit(self, *labels, old="south", new="north", by="Ana", tone_again=False, **changes):
        row = (self.pending(*labels) or self.live(*labels))[0]
        opened = self.opened(row)
        wanted = replace(opened, text=opened.text.replace(old, new), **changes)
        return edit_alert(row, labels or AREAS, opened, wanted, by, tone_again=tone_again)

    def set_service(self, label, enabled):
        change(ItemKind.TRANSMITTER, label, enabled=enabled)

    def set_mode(self, operational=True, **options):
        set_mode(self.office, operational=operational, by="Flo", **options)

    def wait(self, minutes):
        self.listen()
        self.now += timedelta(minutes=minutes)
        tasks.sweep()
        tasks.keep_time()
        self.listen()

    def listen(self):
        """Let BMH read its folder and playout air its queues. Gives what each transmitter has live."""
        self.now += timedelta(milliseconds=10)
        folder = self.office.folder("ready")
        while any(folder.glob("*")):
            self.bmh.collect(folder, self.now, lambda paths: paths[::-1])
            tasks.work(self.office.id, True)
        self.office.refresh_from_db()
        loaded = load_transmitters(self.office, self.now, timedelta(hours=12))
        return {each.transmitter.label: self._air(each) for each in loaded}

    def playout_says(self, label):
        return " ".join(entry.message.text for entry in self.listen().get(label, ()))

    def bmh_says(self, label):
        self.listen()
        return " ".join(each.text for each in self.bmh.live(self.now, label) if not each.is_remover)

    def says(self, label):
        return f"{self.playout_says(label)} {self.bmh_says(label)}".strip()

    def bmh_tones(self):
        self.listen()
        return sorted(area for each in self.bmh.received if each.toned for area in each.areas)

    def playout_tones(self, label):
        self.listen()
        return sorted(area for toned, area, _ in self.tones if toned == label)

    def _air(self, loaded):
        memory, label = loaded.state.memory, loaded.transmitter.label
        while queue := waiting(loaded.program, memory, self.now):
            cue, memory = queue[0], memory.after(queue[0], self.now)
            if cue.alert:
                origins = [loaded.messages[key].pk for key in cue.alert.origins]
                Message.objects.filter(pk__in=origins).update(first_toned=self.now)
                if self.office.operational and not cue.entry.practice:
                    self.tones += [(label, area, cue.entry.message.text) for area in cue.alert.areas]
        if memory != loaded.state.memory:
            AirState.remember(loaded.transmitter, memory)
        return loaded.program.line_up(memory, self.now).live
