"""Forms for a manual message, Emergency Override and a local watch message."""

import hashlib
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from broadcast.air.airing_script import VOICE_LIMIT
from broadcast.air.speech.sentences import spoken_seconds
from broadcast.console.compose.base_form import TONE_CHOICES, SendingForm, code_choices
from broadcast.console.compose.build_messages import MessageRequest, share_out
from broadcast.models import Message, Office, Recording
from broadcast.models.configuration import LANGUAGES
from broadcast.pipeline import message_actions
from broadcast.pipeline.config_cache import office_config
from broadcast.pipeline.watch_boxes import LocalWatch
from broadcast.playout import recordings
from broadcast.web.display_names import area_choices, area_names
from broadcast.web.errors import MAX_TYPED_CHARACTERS
from broadcast.web.templatetags.times import local_and_utc, span
from broadcast.web.time_fields import FutureField
from formatter.config.checks import MAX_MINUTES, tone_problem
from formatter.crs import CrsMessage, Language, Tone, has_words
from formatter.hazards import hazard
from formatter.same_events import SAME_EVENTS, TEST_CODES, TRANSMITTER_CONTROLS
from formatter.text_files import UnreadableError
from formatter.times import whole_minute

_NO_TEXT = "Type what the voice is to say."
_UNTIL, _NEVER = "until", "never"
_LIVES = (15, 30, 45, 60, 90, 120, 180, 360, 720, 1440, 2880, 10080)  # minutes
_EVENTS = {
    code: event.name for code, event in SAME_EVENTS.items() if code not in TEST_CODES | TRANSMITTER_CONTROLS
}
_WATCH_EVENTS = {"TO.A": "TOA", "SV.A": "SVA"}


class MessageForm(SendingForm):
    """A manual message."""

    code = forms.ChoiceField(
        label="Type",
        initial="ADR",
        error_messages={"required": "Choose one."},
        help_text="It sets the message's place in the suites, and with tones, what receivers announce.",
    )
    text = forms.CharField(
        widget=forms.Textarea({"rows": 5}),
        required=False,
        help_text="Abbreviations and times are put into words, as they are in a product.",
    )
    announced = forms.BooleanField(
        label="Open with the type, the areas and the expiry",
        required=False,
        help_text="Each transmitter names only its own areas.",
    )
    language = forms.ChoiceField(label="Language of the text", choices=LANGUAGES, initial=Language.ENGLISH)
    areas = forms.MultipleChoiceField(
        required=False, help_text="Tick them, or click the map. Each transmitter gets only its own."
    )
    tone = forms.ChoiceField(
        label="Tones",
        choices=TONE_CHOICES,
        widget=forms.RadioSelect,
        initial=Tone.NONE.name,
        help_text="SAME sets off receivers that are set for the areas. 1050 Hz also wakes older ones.",
    )
    interrupt = forms.BooleanField(label="Cut into what is playing", required=False)
    starts = FutureField(required=False, help_text="Leave it empty to start now.")
    lasts = forms.ChoiceField(
        choices=[
            *((str(minutes), span(minutes * 60)) for minutes in _LIVES),
            (_UNTIL, "Until a set time"),
            (_NEVER, "Until it is removed"),
        ],
        initial="60",
    )
    expires = FutureField(required=False, after="starts")
    period = forms.IntegerField(
        label="Repeat every (minutes)",
        required=False,
        min_value=1,
        max_value=MAX_MINUTES,
        help_text="Leave it empty for once a cycle.",
    )

    recording: Recording | None = None
    watch: LocalWatch | None = None
    is_override = False

    def __init__(self, office: Office, *args: Any, **options: Any) -> None:
        super().__init__(office, *args, **options)
        self.set_choices("code", self._codes())
        self.set_choices("areas", area_choices((area for each in self.in_use for area in each.areas), office))
        self.fields["transmitters"].label = "Only on these transmitters"
        self.fields["transmitters"].help_text = (
            "Leave them all unticked to use every transmitter that serves the areas. "
            "With no area chosen, those you tick get the message for all of theirs."
        )

    @property
    def outlasts_tones(self) -> bool:
        """Whether a toned airing would have to stop short of the end."""
        toned = (draft.crs.text for draft in self.drafts if draft.crs.toned)
        lengths = (self.recording.seconds if self.recording else spoken_seconds(text) for text in toned)
        return any(seconds > VOICE_LIMIT for seconds in lengths)

    @property
    def lasts_from_sending(self) -> timedelta | None:
        """How long it lasts, if its expiry depends on when it is sent."""
        data = self.cleaned_data
        fixed = data.get("starts") or data["lasts"] in (_UNTIL, _NEVER)
        return None if fixed else timedelta(minutes=int(data["lasts"]))

    def send(self, by: str) -> list[Message]:
        messages = {draft.transmitter.label: draft.crs for draft in self.drafts}
        return message_actions.send(
            self.office,
            self.title,
            messages,
            by,
            self.recording,
            once=self.key,
            override=self.is_override,
            shared_text=self.shared_text,
        )

    def clean_text(self) -> str:
        # The browser's own limit would cut a pasted text short, and not say so.
        text: str = self.cleaned_data["text"].replace("\r\n", "\n")
        if len(text) > MAX_TYPED_CHARACTERS:
            raise forms.ValidationError(
                f"It has {len(text):,} characters; the most is {MAX_TYPED_CHARACTERS:,}."
            )
        return text

    def clean(self) -> None:
        """Report everything that is missing at once, along with each field's own errors."""
        data = self.cleaned_data
        if data.get("lasts") != _UNTIL:  # the field is out of sight
            self.errors.pop("expires", None)
            data["expires"] = None
        if data.get("text") == "" and not self._announced and "wav" not in self.errors:
            self.add_error("text", _NO_TEXT)
        if data.get("areas") == [] and data.get("transmitters") == []:
            self.add_error("areas", "Choose at least one area, or a transmitter.")
        super().clean()

    @property
    def _announced(self) -> bool:
        """Whether the text opens with the event and areas, as a watch and a wordless recording must."""
        data = self.cleaned_data
        return bool(self.watch or data["announced"] or (self.recording and not data.get("text")))

    @cached_property
    def _routine(self) -> dict[str, str]:
        """The names of the products that a suite plays, and that are not SAME events."""
        played = {nnn for members in self.office.suites.values_list("members", flat=True) for nnn in members}
        configs = office_config(self.office.id).products.items()
        return {key: it.name for key, it in configs if key == it.nnn and key in played - SAME_EVENTS.keys()}

    def _codes(self) -> list[Any]:
        return [("SAME events", code_choices(_EVENTS)), ("Never toned", code_choices(self._routine))]

    def _draft(self) -> None:
        self.title = self._title()
        order = MessageRequest(self.title, self._model(), self._shares(), self._announced, self.watch)
        if order.model.toned and (problem := tone_problem(order.model.pil)):
            self.add_error("tone", f"It cannot be toned: {problem}.")
        self.drafts, self.shared_text = order.drafts(self.office, self.in_use), order.shared_text(self.office)
        if not all(has_words(draft.crs.text) for draft in self.drafts):
            self.add_error("text", f"Nothing in it can be spoken. {_NO_TEXT}")

    def _title(self) -> str:
        return _EVENTS.get(code := self.cleaned_data["code"]) or self._routine[code]

    def _model(self) -> CrsMessage:
        data, minute = self.cleaned_data, whole_minute(self.now)
        effective = data.get("starts") or minute
        return CrsMessage(
            pil=data["code"],
            created=minute,
            effective=effective,
            expires=self._expiry(effective),
            text=data["text"],
            language=Language(data["language"]),
            periodicity=timedelta(minutes=data["period"]) if data["period"] else None,
            interrupt=data.get("interrupt", True),
            tone=Tone[data["tone"]],
        )

    def _expiry(self, effective: datetime) -> datetime | None:
        lasts, expires = self.cleaned_data["lasts"], self.cleaned_data["expires"]
        if lasts != _UNTIL:
            return None if lasts == _NEVER else effective + timedelta(minutes=int(lasts))
        if not expires or expires <= effective:
            self.add_error(
                "expires", f"Give a time after its start: {local_and_utc(effective, self.office)}."
            )
            return None
        return whole_minute(expires)

    def _shares(self) -> dict[str, tuple[str, ...]]:
        areas, chosen = self.cleaned_data["areas"], self.cleaned_data["transmitters"]
        shares = share_out(self.office, areas, chosen)
        idle = [each.site for each in self.in_use if areas and shares.get(each.label) == ()]
        if unserved := set(areas).difference(*shares.values()):
            names = area_names(unserved, self.office)
            self.add_error(
                "transmitters", f"None of those ticked serves {names}. Tick more of them, or none."
            )
        elif idle:
            self.add_error("transmitters", f"None of the chosen areas is served by {', '.join(idle)}.")
        return shares


class OverrideForm(MessageForm):
    """Emergency Override: it cuts into whatever is playing, and may be in the operator's own voice."""

    is_override = True
    starts = interrupt = None  # type: ignore[assignment]
    wav = forms.FileField(
        label="Sound file",
        required=False,
        widget=forms.FileInput({"accept": "audio/*"}),
        error_messages={"empty": "The file is empty."},
    )

    def __init__(self, office: Office, *args: Any, **options: Any) -> None:
        super().__init__(office, *args, **options)
        self.initial.update(code="", tone=Tone.ALERT.name)
        self.fields["code"].label = "Event"
        self.fields["code"].help_text = "It is what receivers announce."
        self.fields["code"].widget.attrs["autofocus"] = True

    def clean_wav(self) -> str:
        """A digest of the recording."""
        upload: UploadedFile | None = self.cleaned_data["wav"]
        if not upload:
            return ""
        if not self.office.plays:
            raise forms.ValidationError("This office's playout is off, and an outside BMH gets only text.")
        wav = upload.read(recordings.MAX_BYTES + 1)
        try:
            self.recording = recordings.make_recording(self.office, wav)
        except UnreadableError as error:
            raise forms.ValidationError(f"It cannot be used: {error}.") from None
        return hashlib.sha256(wav).hexdigest()

    def _codes(self) -> list[Any]:
        return [("", "Choose an event"), *code_choices(_EVENTS)]


class WatchForm(MessageForm):
    """A local watch message, from a watch box."""

    starts = announced = None  # type: ignore[assignment]
    watch: LocalWatch

    def __init__(self, office: Office, watch: LocalWatch, *args: Any, **options: Any) -> None:
        self.watch = watch
        super().__init__(office, *args, **options)
        self.fields["code"].disabled = True
        self.fields["text"].label = "Further words"
        self.fields["text"].help_text = "They follow a sentence with the watch, its end and its counties."
        offered = [area for each in self.in_use for area in each.areas]
        self.set_choices("areas", area_choices((*offered, *watch.counties), office))
        self.initial.update(code=_WATCH_EVENTS[watch.hazard], areas=watch.counties, interrupt=True)
        self.initial.setdefault("tone", Tone.ALERT.name)
        if watch.ends:
            self.initial.update(lasts=_UNTIL, expires=watch.ends)

    def _codes(self) -> list[Any]:
        return code_choices({_WATCH_EVENTS[self.watch.hazard]: hazard(self.watch.hazard).name})

    def _title(self) -> str:
        return self.watch.title
