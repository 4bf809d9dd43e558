"""Playout in the test's own thread, on a simulated clock, with a voice that only hums."""

from datetime import timedelta
from types import SimpleNamespace

from django.utils import timezone

from broadcast.air.audio import SAMPLE_RATE, joined
from broadcast.air.same.modulator import tone
from broadcast.air.speech.synthesis_queue import already_spoken
from broadcast.pipeline import message_actions
from broadcast.pipeline.intake import receive
from broadcast.playout.as_run_log import AsRunLog
from broadcast.playout.channel_set import ChannelSet
from broadcast.playout.db_poller import DatabasePoller
from formatter.crs import CrsMessage, Tone
from tests.helpers.clock import StoppedClock

GREENE, CHRISTIAN, OREGON = "MOC077", "MOC043", "MOC149"
TONED = {"tone": Tone.ALERT, "interrupt": True}
TEN_SECONDS = "Skies were clear across the Ozarks at the top of the hour. " * 10


class Hum:
    """Speaks at once, a hundred characters a second. `speak` may be swapped for one that fails."""

    def __init__(self):
        self.said = []

    def speak(self, sentence):
        return already_spoken(tone(200, len(sentence) / 100))

    def say(self, sentences, voice, priority=None, lead=0):
        self.said += sentences
        return [self.speak(sentence) for sentence in sentences]

    prepare = say

    def stand_in(self, sentence, voice):
        return already_spoken(tone(400, len(sentence) / 100))


class Studio(StoppedClock):
    """Of Springfield's transmitters, SGF and BRA are in the storm's tornado warning, and ALT is not."""

    def __init__(self, office):
        self.office, self.voice = office, Hum()
        # A message's times are whole minutes, so its length would vary with the test's first second.
        self.now = timezone.now().replace(second=0, microsecond=0) + timedelta(minutes=1)
        office.transmitters.exclude(label__in=("SGF", "BRA", "ALT")).delete()
        self.restart()

    def restart(self):
        """As after a power cut: nothing is left but the database."""
        self.channels = ChannelSet(self.voice, AsRunLog(write=lambda job: job(), archive=lambda job: job()))
        self._watcher = DatabasePoller(self.channels.settled)

    def play(self, seconds, label="SGF", heard=False):
        """Gives what one transmitter sent."""
        blocks, pk = [], self.transmitter(label).pk
        for second in range(seconds):
            if second % 30 == 0:
                for office_id, setups in self._watcher.changes([self.office.id]):
                    self.channels.load(office_id, setups, self.now)
            if line := self.channels.output(self.office.id, pk):
                line.stream = SimpleNamespace(send=blocks.append, heard=heard, close=lambda: None)
            self.channels.play(SAMPLE_RATE, self.now)
            self.now += timedelta(seconds=1)
        return joined(blocks)

    def skip(self, **time):
        self.now += timedelta(**time)

    def transmitter(self, label="SGF"):
        return self.office.transmitters.get(label=label)

    def crs(self, nnn, starts=0, minutes=60, **fields):
        minute = self.now.replace(second=0, microsecond=0)
        defaults = {
            "pil": f"STL{nnn}SGF",
            "created": minute,
            "effective": minute + timedelta(minutes=starts),
            "expires": minute + timedelta(minutes=minutes),
            "text": TEN_SECONDS,
            "areas": (GREENE,),
        }
        return CrsMessage(**defaults | fields)

    def send(self, nnn, recording=None, **fields):
        """An operator's message on SGF."""
        return message_actions.send(
            self.office, nnn, {"SGF": self.crs(nnn, **fields)}, "forecaster", recording
        )[0]

    def take_file(self, nnn, **fields):
        """Another program's CRS file."""
        receive(self.crs(nnn, **fields).written().encode(), "tests", self.office)
        return self.office.messages.latest("number")

    def log(self, label="SGF", **filters):
        return list(self.office.airings.filter(transmitter=label, **filters).order_by("started"))

    def types(self, label="SGF", **filters):
        return [airing.pil[3:6] for airing in self.log(label, message__isnull=False, **filters)]

    def headers(self, label="SGF"):
        """Each header that was begun, down to its event and locations."""
        return [header[9:].partition("+")[0] for airing in self.log(label) for header in airing.headers]

    def banners(self, **filters):
        return list(self.office.banners.filter(**filters).order_by("pk").values_list("code", flat=True))
