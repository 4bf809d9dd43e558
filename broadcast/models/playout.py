"""What is on the air: who plays an office, each transmitter's state, and the as-run log."""

from datetime import datetime, timedelta
from pathlib import Path

import msgspec
from django.db import models
from django.utils import timezone

from broadcast.air.cycle import Memory
from broadcast.models.configuration import Suite, Transmitter
from broadcast.models.messages import Message, seconds_between
from broadcast.models.offices import Office
from formatter.same_events import CARRIER_OFF, CARRIER_ON

AUDIO_FOLDER = "as-run"


class Lease(models.Model):
    """The playout process that drives an office, and how the web server reaches it."""

    PATIENCE = timedelta(seconds=30)

    office = models.OneToOneField(Office, models.CASCADE, primary_key=True)
    token = models.CharField(max_length=64)  # names the process, which answers only those who know it
    data_folder = models.CharField(max_length=64)  # processes that share a folder also share its file locks
    address = models.CharField(max_length=300)
    renewed = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.office_id} at {self.address}"

    @classmethod
    def current(cls, office_id: str) -> "Lease | None":
        return cls.objects.filter(office=office_id, renewed__gt=timezone.now() - cls.PATIENCE).first()


class Airing(models.Model):
    """A line of the as-run log. It repeats what it needs of its message, which may be deleted first."""

    class Outcome(models.TextChoices):
        PLAYING = "playing", "On the air"
        AIRED = "aired", "Aired in full"
        SHORT = "short", "Aired in short"
        ENDED_EARLY = "ended_early", "Ended early to make way"
        EXPIRED = "expired", "Ended early: the message expired"
        INCOMPLETE = "incomplete", "Aired with words missing"
        INTERRUPTED = "interrupted", "Cut by an interrupt"
        REMOVED = "removed", "Cut: the message was removed"
        STOPPED = "stopped", "Cut: playout stopped"
        NO_OUTPUT = "no_output", "Not heard: the sound card or the carrier was off"

    # It ended at the end of a sentence, with words left out.
    IN_PART = (Outcome.SHORT, Outcome.ENDED_EARLY, Outcome.EXPIRED)
    # Listeners had at least its essentials.
    HEARD = (Outcome.AIRED, *IN_PART)

    office = models.ForeignKey(Office, models.CASCADE, related_name="airings", db_index=False)
    transmitter = models.CharField(max_length=5)  # a label, as in a message
    message = models.ForeignKey(Message, models.SET_NULL, null=True, blank=True, related_name="airings")
    title = models.CharField(max_length=200)
    pil = models.CharField("PIL", max_length=9)  # STATIONID and TIME for the station's own announcements
    mrd = models.PositiveSmallIntegerField("MRD", null=True, blank=True)
    suite = models.CharField(max_length=40)
    started = models.DateTimeField()
    ended = models.DateTimeField()  # while it plays, when it is expected to end
    outcome = models.CharField(max_length=12, choices=Outcome.choices, default=Outcome.PLAYING)
    whole = models.BooleanField(default=True)  # False: it leaves words unsaid, or is expected to
    # Of a toned airing: when the first message whose tones it carries came in, and when that was free to air.
    arrived = models.DateTimeField(null=True, blank=True)
    released = models.DateTimeField(null=True, blank=True)
    instructed = models.DateTimeField(null=True, blank=True)  # when it began to say what to do
    interrupt = models.BooleanField(default=False)
    practice = models.BooleanField(default=True)
    toned = models.BooleanField(default=False)
    headers = models.JSONField(default=list, blank=True)  # SAME: one for each transmission
    tone_hertz = models.PositiveSmallIntegerField(null=True, blank=True)
    verified = models.BooleanField(null=True, blank=True)  # whether our receiver read the bursts as sent
    mismatch = models.TextField(blank=True)
    waited = models.FloatField(default=0)  # seconds of silence within it, while speech was not ready
    stood_in = models.PositiveSmallIntegerField(default=0)  # sentences that espeak-ng spoke, not to wait
    audio = models.CharField(max_length=32, blank=True)  # a digest: airings that sound alike share a file

    class Meta:
        indexes = [
            models.Index(fields=["office", "-started"], name="airings_by_time"),
            models.Index(fields=["office", "transmitter", "-started"], name="airings_by_transmitter"),
            models.Index(fields=["office", "-started"], condition=models.Q(toned=True), name="airings_toned"),
            models.Index(fields=["office"], condition=models.Q(outcome="playing"), name="airings_playing"),
        ]

    def __str__(self) -> str:
        return f"{self.pil} on {self.transmitter} at {self.started:%H:%M:%S}"

    @property
    def seconds(self) -> float:
        return (self.ended - self.started).total_seconds()

    @property
    def woke_receivers(self) -> bool:
        """Whether it is known to have sent a SAME header that receivers could act on."""
        is_sent = self.outcome not in (self.Outcome.PLAYING, self.Outcome.NO_OUTPUT)
        return is_sent and bool(self.headers) and self.verified is not False

    @property
    def tone_wait(self) -> float | None:
        """The seconds from its message's arrival to its first SAME bit."""
        return seconds_between(self.arrived, self.started)

    @property
    def release_wait(self) -> float | None:
        """The part of `tone_wait` that came before the message's release, mostly in Pending."""
        return seconds_between(self.arrived, self.released)

    @property
    def queue_wait(self) -> float | None:
        """The part of `tone_wait` that came after the message's release."""
        return seconds_between(self.released, self.started)

    @property
    def instruction_wait(self) -> float | None:
        return seconds_between(self.arrived, self.instructed)

    @property
    def audio_path(self) -> Path:
        return audio_path(self.office_id, self.audio)


def audio_path(office_id: str, digest: str) -> Path:
    return Office(id=office_id).folder(AUDIO_FOLDER) / f"{digest}.mp3"


class WaitCount(models.Model):
    """One bucket of a histogram of waits. Unlike the as-run log it is never pruned, so it only grows."""

    class Measure(models.TextChoices):
        TONES = "tone_wait", "From a toned message's arrival to its first SAME bit."
        QUEUE = "tone_queue", "From a toned message's release to its first SAME bit."
        INSTRUCTION = "instruction_wait", "From a toned message's arrival to its first instruction."

    BOUNDS = (1, 5, 15, 30, 45, 60, 90, 120, 180, 300, 600)  # seconds

    office = models.ForeignKey(Office, models.CASCADE, related_name="wait_counts", db_index=False)
    measure = models.CharField(max_length=20, choices=Measure.choices)
    bound = models.PositiveIntegerField()  # the least of BOUNDS that its waits do not pass; 0 for longer ones
    count = models.PositiveBigIntegerField(default=0)
    seconds = models.FloatField(default=0)  # the sum of its waits

    class Meta:
        constraints = [models.UniqueConstraint("office", "measure", "bound", name="one_count_a_bucket")]

    def __str__(self) -> str:
        return f"{self.office_id} {self.measure} {self.bound}"

    @classmethod
    def add(cls, office_id: str, measure: Measure, seconds: float) -> None:
        bound = next((bound for bound in cls.BOUNDS if seconds <= bound), 0)
        row, _ = cls.objects.get_or_create(office_id=office_id, measure=measure, bound=bound)
        cls.objects.filter(pk=row.pk).update(
            count=models.F("count") + 1, seconds=models.F("seconds") + seconds
        )


class AirState(models.Model):
    """What a transmitter must remember across a restart. Its row is made when first needed."""

    transmitter = models.OneToOneField(Transmitter, models.CASCADE, primary_key=True, related_name="air")
    office = models.ForeignKey(Office, models.CASCADE, related_name="air_states")
    forced_suite = models.ForeignKey(Suite, models.SET_NULL, null=True, blank=True, related_name="+")
    forced_since = models.DateTimeField(default=timezone.now)
    forced_until = models.DateTimeField(null=True, blank=True)  # None: until someone ends it
    forced_by = models.CharField(max_length=150, blank=True)
    tested = models.DateTimeField(default=timezone.now)  # the last weekly test, or its first day on the air
    carrier_off = models.DateTimeField(null=True, blank=True)  # since when, by a control code
    remembered = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return str(self.transmitter)

    @classmethod
    def of(cls, transmitter: Transmitter) -> "AirState":
        defaults = {"office_id": transmitter.office_id}
        return cls.objects.get_or_create(transmitter=transmitter, defaults=defaults)[0]

    @property
    def memory(self) -> Memory:
        return msgspec.convert(self.remembered, Memory, str_keys=True)

    @classmethod
    def remember(cls, transmitter: Transmitter, memory: Memory) -> None:
        cls._set(transmitter, remembered=msgspec.to_builtins(memory, str_keys=True))

    @classmethod
    def note_test(cls, transmitter: Transmitter, time: datetime) -> None:
        cls._set(transmitter, tested=time)

    @classmethod
    def note_control(cls, transmitter: Transmitter, code: str, time: datetime) -> None:
        """Record what a SAME code that has gone out does to the carrier, if anything."""
        if code in (CARRIER_OFF, CARRIER_ON):
            cls._set(transmitter, carrier_off=time if code == CARRIER_OFF else None)

    @classmethod
    def _set(cls, transmitter: Transmitter, **values: object) -> None:
        """Update a transmitter's state, unless it has been deleted since it aired."""
        row = cls.objects.filter(transmitter=transmitter.pk)
        if not row.update(**values) and Transmitter.objects.filter(pk=transmitter.pk).exists():
            cls.of(transmitter)
            row.update(**values)
