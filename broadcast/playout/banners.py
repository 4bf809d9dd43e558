"""The banners of the air."""

from broadcast.models import BannerType, Level

NO_SUITE = BannerType(
    "no_suite",
    "A warning belongs to no suite",
    "It will not repeat. Add its message type to a suite under Settings.",
)
DELAYED = BannerType(
    "delayed",
    "Toned messages are waiting too long for the air",
    "On the transmitter's page, use Play next or remove what is no longer needed.",
)
BURST_MISMATCH = BannerType(
    "burst_mismatch",
    "SAME bursts did not go out as they should",
    "Receivers may not have responded. Listen to the airing in the as-run log, and send the message again.",
)
NO_VOICE = BannerType(
    "no_voice",
    "There is no voice, so the air is silent",
    "Tones and CRS files still go out. Install espeak-ng, or put a Piper voice in the voices folder.",
)
FALLBACK_VOICE = BannerType(
    "fallback_voice",
    "The fallback voice is speaking",
    "Put the Piper voice's two files in the voices folder, or choose espeak-ng under Settings.",
    Level.ALERT,
)
SILENCE = BannerType(
    "silence",
    "A transmitter is silent",
    "Listen to it, and read playout's log. The machine may be too busy to make speech.",
)
ICECAST_DOWN = BannerType(
    "icecast_down",
    "Icecast is not taking a stream",
    "Check the server, and the transmitter's Icecast address under Settings. Playout keeps trying.",
)
SOUND_CARD_DOWN = BannerType(
    "sound_card_down",
    "A transmitter's sound card is not playing",
    "Check its cable, and its name under Settings. Playout keeps trying.",
)
UNREADABLE = BannerType(
    "playout_unreadable",
    "Playout cannot read this office's messages",
    "New messages are not reaching the air. Undo the last change of settings, and tell an administrator.",
)
UNATTENDED = BannerType(
    "playout_unattended",
    "No playout process drives this office",
    "Have an administrator start playout for it. If an outside BMH broadcasts, say so under Settings.",
)
CONFIRMED = BannerType(
    "broadcast_confirmed",
    "A message has been broadcast",
    "Its sender asked for this confirmation. Nothing needs doing.",
    Level.ALERT,
)

# A process that takes over an office finds these out for itself.
FOUND_ANEW = (NO_VOICE, SILENCE, ICECAST_DOWN, SOUND_CARD_DOWN)
