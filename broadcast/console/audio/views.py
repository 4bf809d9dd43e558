"""Audio for the console. A failure is one line of plain text."""

from http import HTTPStatus

from django import forms
from django.http import FileResponse, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods

from broadcast.air.speech.sentences import Pronunciations, spoken_sentences
from broadcast.console.audio.stream_proxy import relay
from broadcast.models import Lease, Office, Role, Transmitter
from broadcast.models.configuration import LANGUAGES
from broadcast.playout.client import CONTENT_TYPE, PlayoutError, ask
from broadcast.playout.station_identity import voice_of
from broadcast.web.permissions import OfficeRequest, office_view
from formatter.crs import Language

MAX_CHARACTERS = 20_000


class SpeechForm(forms.Form):
    text = forms.CharField(required=False, max_length=MAX_CHARACTERS)
    language = forms.ChoiceField(required=False, choices=LANGUAGES)
    label = forms.CharField(required=False)
    voice = forms.CharField(required=False, max_length=100)
    written = forms.CharField(required=False, max_length=200)
    spoken = forms.CharField(required=False, max_length=200)


@require_GET
@office_view(Role.VIEWER)
def listen(request: OfficeRequest, label: str) -> HttpResponseBase:
    office = request.office
    transmitter = get_object_or_404(office.transmitters, label=label, enabled=True)
    lease = Lease.current(office.id)
    try:
        if not lease:
            raise PlayoutError("playout is not running" if office.plays else "an outside BMH broadcasts it")
        return relay(request, ask(lease, f"/streams/{office.id}/{transmitter.pk}"))
    except PlayoutError as error:
        return _refusal(f"{transmitter} cannot be heard: {error}.", HTTPStatus.SERVICE_UNAVAILABLE)


@require_GET
@never_cache
@office_view(Role.VIEWER)
def hear_message(request: OfficeRequest, number: int) -> HttpResponseBase:
    from broadcast.playout.speech_preview import recorded_mp3

    message = get_object_or_404(request.office.messages, number=number)
    if message.recording:
        return StreamingHttpResponse(recorded_mp3(message.recording), content_type=CONTENT_TYPE)
    crs = message.crs
    text = f"{crs.text}\n\n{crs.call_to_action.text}" if crs.call_to_action else crs.text
    transmitter = request.office.transmitters.filter(label=message.transmitter).first()
    return _speech(request.office, transmitter, text, crs.language)


@require_http_methods(["GET", "POST"])
@never_cache
@office_view(Role.VIEWER)
def hear_text(request: OfficeRequest) -> HttpResponseBase:
    form = SpeechForm(request.POST if request.method == "POST" else request.GET)
    if not form.is_valid():
        return _refusal(" ".join(f"{field}: {errors[0]}" for field, errors in form.errors.items()))
    given = form.cleaned_data
    if given["voice"] and request.role < Role.FOCAL_POINT:
        return _refusal("Only a focal point may try another voice.", HTTPStatus.FORBIDDEN)
    transmitter = request.office.transmitters.filter(label=given["label"]).first()
    language = Language(given["language"] or (transmitter.language if transmitter else Language.ENGLISH))
    trial = ((given["written"], given["spoken"]),) if given["written"] and given["spoken"] else ()
    text = given["text"] or given["written"]
    return _speech(request.office, transmitter, text, language, trial, given["voice"])


@require_GET
@office_view(Role.VIEWER)
def airing_audio(request: OfficeRequest, pk: int) -> HttpResponseBase:
    airing = get_object_or_404(request.office.airings, pk=pk)
    try:
        file = airing.audio_path.open("rb")
    except OSError:
        return _refusal("No audio was kept of this airing.", HTTPStatus.NOT_FOUND)
    name = f"{airing.office_id}-{airing.transmitter}-{airing.started:%Y%m%dT%H%M%SZ}.mp3"
    return FileResponse(file, content_type=CONTENT_TYPE, filename=name)


def _speech(
    office: Office,
    transmitter: Transmitter | None,
    text: str,
    language: Language,
    trial: Pronunciations = (),
    voice_name: str = "",
) -> HttpResponseBase:
    # Every process loads the URLs, and few of them need NumPy.
    from broadcast.air.speech.engines import VoiceError
    from broadcast.playout.speech_preview import spoken_mp3

    saved = office.pronunciations.filter(language=language).values_list("written", "spoken")
    sentences = spoken_sentences(
        text, language, (*saved, *trial), tuple(transmitter.areas) if transmitter else ()
    )
    if not sentences:
        return _refusal("There are no words to speak.")
    voice = voice_of(office, transmitter, language, voice_name)
    try:
        return StreamingHttpResponse(spoken_mp3(office.id, sentences, voice), content_type=CONTENT_TYPE)
    except VoiceError as error:
        return _refusal(f"There is no voice: {error}.", HTTPStatus.SERVICE_UNAVAILABLE)


def _refusal(text: str, status: HTTPStatus = HTTPStatus.BAD_REQUEST) -> HttpResponse:
    return HttpResponse(text, content_type="text/plain; charset=utf-8", status=status)
