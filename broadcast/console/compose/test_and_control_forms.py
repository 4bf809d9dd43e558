"""Forms for tests and transmitter control codes."""

from django import forms

from broadcast.console.compose.base_form import SendingForm, code_choices
from broadcast.console.compose.build_messages import DraftMessage
from broadcast.models import Message
from broadcast.pipeline import transmitter_controls
from formatter.same_events import TEST_CODES, TRANSMITTER_CONTROLS


class SignalForm(SendingForm):
    """A test or a transmitter control code. Its words, if any, are the station's own."""

    transmitters = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple, error_messages={"required": "Choose at least one transmitter."}
    )
    code = forms.ChoiceField(
        label="Test",
        choices=[
            (code, f"{name} ({code})")
            for code, name in transmitter_controls.SIGNALS.items()
            if code in TEST_CODES
        ],
        widget=forms.RadioSelect,
        initial="RWT",
        error_messages={"required": "Choose one."},
    )

    def send(self, by: str) -> list[Message]:
        transmitters = [draft.transmitter for draft in self.drafts]
        return transmitter_controls.send_signal(
            self.office, transmitters, self.cleaned_data["code"], by, once=self.key
        )

    def _draft(self) -> None:
        code = self.cleaned_data["code"]
        self.title = transmitter_controls.SIGNALS[code]
        self.drafts = [
            DraftMessage(each, transmitter_controls.signal_message(self.office, each, code, self.now))
            for each in self.in_use
            if each.label in self.cleaned_data["transmitters"]
        ]


class ControlForm(SignalForm):
    code = forms.ChoiceField(
        label="Control code",
        choices=code_choices({code: transmitter_controls.SIGNALS[code] for code in TRANSMITTER_CONTROLS}),
        widget=forms.RadioSelect,
        error_messages={"required": "Choose one."},
        help_text="With its carrier off, a transmitter airs nothing, not even warnings, until it gets TXO.",
    )
