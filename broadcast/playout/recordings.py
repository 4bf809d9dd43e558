"""An operator's own voice, from a file or a microphone."""

from broadcast.air.audio import SAMPLE_RATE, as_voice
from broadcast.air.wav import read_wav, write_wav
from broadcast.models import Office, Recording
from formatter.text_files import UnreadableError

MAX_SECONDS = 600
MAX_BYTES = 120_000_000  # ten minutes of stereo at 48 kHz

# Of full scale. A muted microphone gives a faint hiss, which must not be turned up to the voice's level.
_FAINTEST_PEAK = 300


def make_recording(office: Office, wav: bytes) -> Recording:
    """Make an unsaved recording: one channel at the voice's level, without the silence around it."""
    if len(wav) > MAX_BYTES:
        raise UnreadableError(f"the file is larger than {MAX_BYTES // 1_000_000} MB")
    samples, rate = read_wav(wav)
    if len(samples) > MAX_SECONDS * rate:
        raise UnreadableError(f"the recording is longer than {MAX_SECONDS // 60} minutes")
    if samples.max(initial=0) < _FAINTEST_PEAK:
        raise UnreadableError("the recording is silent; check the microphone")
    voice = as_voice(samples, rate)
    return Recording(office=office, wav=write_wav(voice), seconds=len(voice) / SAMPLE_RATE)
