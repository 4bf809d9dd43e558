"""What a focal point sets up: transmitters, product configs, suites, words and pronunciations.

Change them through `configuration.saving.save`, which applies the rules of `configuration.validation`.
"""

from collections.abc import Mapping
from typing import Any

import msgspec
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models.signals import m2m_changed, post_delete, post_save

from broadcast.air import suites
from broadcast.air.speech.sentences import FASTEST_RATE, SLOWEST_RATE, USUAL_RATE
from broadcast.models import validators
from broadcast.models.encryption import IcecastUrlField
from broadcast.models.offices import Office, OfficeCounters
from formatter import config
from formatter.config.checks import LABEL
from formatter.crs import Language

LANGUAGES = [(language.value, language.name.title()) for language in Language]
SOUND_CHANNELS = [(name, name.title()) for name in ("both", "left", "right")]


class Transmitter(models.Model):
    office = models.ForeignKey(Office, models.CASCADE, related_name="transmitters")
    label = models.CharField(
        max_length=5,
        validators=[RegexValidator(rf"\A{LABEL.pattern}\Z", "Give two to five capital letters or digits.")],
    )
    site = models.CharField(max_length=100)
    call_sign = models.CharField(max_length=10, blank=True)
    frequency = models.CharField(max_length=8, blank=True)
    latitude = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(-90), MaxValueValidator(90)]
    )
    # The Aleutians run on past -180, so that maps keep them in one piece.
    longitude = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(-190), MaxValueValidator(180)]
    )
    enabled = models.BooleanField(default=True)
    language = models.CharField(max_length=3, choices=LANGUAGES, default=Language.ENGLISH.value)
    time_zones = models.JSONField(default=list, blank=True, validators=[validators.validate_time_zones])
    core = models.JSONField(default=list, blank=True, validators=[validators.validate_areas])
    fringe = models.JSONField(default=list, blank=True, validators=[validators.validate_areas])
    forecast_zones = models.JSONField(default=list, blank=True, validators=[validators.validate_areas])
    summary = models.JSONField(default=dict, blank=True, validators=[validators.validate_summary])
    voice = models.CharField(max_length=100, blank=True)
    words_a_minute = models.PositiveSmallIntegerField(
        default=USUAL_RATE, validators=[MinValueValidator(SLOWEST_RATE), MaxValueValidator(FASTEST_RATE)]
    )
    identification = models.TextField(blank=True)  # blank: made from the call sign, site and frequency
    icecast_url = IcecastUrlField(
        "Icecast address", max_length=300, blank=True, validators=[validators.validate_icecast_url]
    )
    sound_device = models.CharField(max_length=200, blank=True)
    sound_channel = models.CharField(max_length=5, choices=SOUND_CHANNELS, default="both")
    sound_level = models.SmallIntegerField(
        default=-6, validators=[MinValueValidator(-40), MaxValueValidator(0)]
    )

    class Meta:
        ordering = ["office_id", "site", "label"]
        constraints = [models.UniqueConstraint("office", "label", name="one_transmitter_a_label")]

    def __str__(self) -> str:
        return f"{self.site} ({self.label})"

    @property
    def areas(self) -> list[str]:
        return sorted({*self.core, *self.fringe})

    @property
    def position(self) -> tuple[float, float] | None:
        return None if self.latitude is None or self.longitude is None else (self.latitude, self.longitude)

    def config(self, overrides: Mapping[str, config.ProductOptions]) -> config.TransmitterConfig:
        return config.TransmitterConfig(
            label=self.label,
            core=frozenset(self.core),
            fringe=frozenset(self.fringe),
            forecast_zones=frozenset(self.forecast_zones),
            time_zones=tuple(self.time_zones),
            language=Language(self.language),
            overrides=overrides,
            summary=msgspec.convert(self.summary, config.SummaryOptions),
            position=self.position,
        )


class ProductConfig(models.Model):
    """An office's `ProductOptions` for a hazard or product, or those of them that a transmitter changes."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="product_configs")
    transmitter = models.ForeignKey(
        Transmitter, models.CASCADE, null=True, blank=True, related_name="overrides"
    )
    key = models.CharField(max_length=6)
    options = models.JSONField(blank=True, validators=[validators.validate_option_names])

    class Meta:
        ordering = ["office_id", "key"]
        constraints = [
            models.UniqueConstraint(
                "office", "key", condition=models.Q(transmitter=None), name="one_config_a_key"
            ),
            models.UniqueConstraint("transmitter", "key", name="one_override_a_key"),
        ]

    def __str__(self) -> str:
        return f"{self.key} on {self.transmitter}" if self.transmitter_id else self.key


class Suite(models.Model):
    office = models.ForeignKey(Office, models.CASCADE, related_name="suites")
    name = models.CharField(max_length=40)
    category = models.CharField(max_length=10, choices=[(each.value, each.value) for each in suites.Category])
    position = models.PositiveSmallIntegerField(default=0)  # the first wins a tie within a category
    members = models.JSONField(default=list, blank=True, validators=[validators.validate_categories])
    triggers = models.JSONField(default=list, blank=True, validators=[validators.validate_categories])
    replacements = models.JSONField(default=list, blank=True, validators=[validators.validate_replacements])
    manual_only = models.BooleanField(default=False)
    # Naming the exceptions means that a new transmitter is never without suites.
    left_out = models.ManyToManyField(Transmitter, blank=True, related_name="unused_suites")

    class Meta:
        ordering = ["office_id", "position", "name"]
        constraints = [models.UniqueConstraint("office", "name", name="one_suite_a_name")]

    def __str__(self) -> str:
        return self.name

    def config(self) -> suites.CycleSuite:
        return suites.CycleSuite(
            name=self.name,
            category=suites.Category(self.category),
            members=tuple(self.members),
            triggers=frozenset(self.triggers),
            manual_only=self.manual_only,
            replacements=tuple((new, old) for new, old in self.replacements),
        )


class Word(models.Model):
    """Changes the text of messages."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="words")
    text = models.CharField(max_length=200)
    replacement = models.CharField(max_length=500, blank=True)
    is_pattern = models.BooleanField(default=False)
    language = models.CharField(max_length=3, choices=LANGUAGES, default=Language.ENGLISH.value)

    class Meta:
        ordering = ["office_id", "text"]
        constraints = [models.UniqueConstraint("office", "language", "text", name="one_entry_a_word")]

    def __str__(self) -> str:
        return self.text

    def config(self) -> config.WordConfig:
        return config.WordConfig(self.text, self.replacement, self.is_pattern, Language(self.language))


class Pronunciation(models.Model):
    """Changes only what the voice says."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="pronunciations")
    written = models.CharField(max_length=200)
    spoken = models.CharField(max_length=200)
    language = models.CharField(max_length=3, choices=LANGUAGES, default=Language.ENGLISH.value)

    class Meta:
        ordering = ["office_id", "written"]
        constraints = [models.UniqueConstraint("office", "language", "written", name="one_way_to_say_a_word")]

    def __str__(self) -> str:
        return self.written


class RefusedWord(models.Model):
    """A word for which the office's BMH rejects a message. It changes only the files."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="refused_words")
    text = models.CharField(max_length=200)
    replacement = models.CharField(max_length=200, blank=True)
    language = models.CharField(max_length=3, choices=LANGUAGES, default=Language.ENGLISH.value)

    class Meta:
        ordering = ["office_id", "text"]
        constraints = [models.UniqueConstraint("office", "language", "text", name="each_refused_word_once")]

    def __str__(self) -> str:
        return self.text

    def config(self) -> config.RefusedWordConfig:
        return config.RefusedWordConfig(self.text, self.replacement, Language(self.language))


class MessageType(models.Model):
    """A PIL that the office's BMH knows."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="message_types")
    pil = models.CharField(
        "PIL",
        max_length=9,
        validators=[RegexValidator(r"\A[A-Z0-9]{7,9}\Z", "Give seven to nine capital letters or digits.")],
    )
    title = models.CharField(max_length=100, blank=True)
    transmitters = models.JSONField(default=list, blank=True, validators=[validators.validate_labels])
    same_transmitters = models.JSONField(default=list, blank=True, validators=[validators.validate_labels])

    class Meta:
        ordering = ["office_id", "pil"]
        constraints = [models.UniqueConstraint("office", "pil", name="each_message_type_once")]

    def __str__(self) -> str:
        return self.pil

    def config(self) -> config.MessageTypeConfig:
        return config.MessageTypeConfig(frozenset(self.transmitters), frozenset(self.same_transmitters))


def _restamp(instance: Any, origin: Any = None, **details: Any) -> None:
    # One deletion can take thousands of rows, and warnings wait for it.
    restamped = vars(origin).setdefault("restamped", set()) if isinstance(origin, models.QuerySet) else set()
    if instance.office_id not in restamped:
        restamped.add(instance.office_id)
        OfficeCounters.restamp(instance.office_id)


for _model in (Transmitter, ProductConfig, Suite, Word, Pronunciation, RefusedWord, MessageType):
    post_save.connect(_restamp, _model)
    post_delete.connect(_restamp, _model)
m2m_changed.connect(_restamp, Suite.left_out.through)
