"""What each setting is called and what it does, for forms, diffs and errors alike."""

from collections.abc import Mapping
from typing import NamedTuple

from broadcast.configuration.changes import ItemKind
from broadcast.models.configuration import LANGUAGES
from formatter.crs import Storage
from formatter.products import Action


class Term(NamedTuple):
    label: str
    help: str = ""


LANGUAGE_NAMES = dict(LANGUAGES)
STORAGE_NAMES = {
    Storage.ACTIVE_FOR_VOICE.value: "Active, synthetic voice (C)",
    Storage.ACTIVE.value: "Active (A)",
    Storage.INACTIVE.value: "Inactive (I)",
    Storage.INACTIVE_FOR_OVERRIDE.value: "Inactive (X, sent as I because BMH would air X)",
}
ACTION_NAMES = {
    Action.NEW: "Issued",
    Action.CON: "Continued",
    Action.COR: "Corrected",
    Action.EXA: "Areas added",
    Action.EXT: "Time changed",
    Action.EXB: "Areas added and time changed",
    Action.CAN: "Cancelled",
    Action.UPG: "Upgraded",
    Action.EXP: "Expired",
    Action.ROU: "Routine",
}

_OFFICE = {
    "name": Term("Name", "As the console shows it."),
    "icao": Term("ICAO id", "Four letters, as in the WMO heading: KSGF."),
    "node": Term(
        "AFOS node", "The first three letters of every message's identifier. BMH must expect the same."
    ),
    "time_zone": Term("Time zone", "The console shows local times in it. Each transmitter speaks its own."),
    "write_follow": Term(
        "Write “follows” in MRDs", "Only for the older CRS. BMH refuses a message that has an F in its MRD."
    ),
    "overdue_minutes": Term(
        "Overdue after (minutes)", "A message that is pending this long raises a banner."
    ),
    "retention_days": Term(
        "Keep records for (days)", "Products, messages and the as-run log are deleted once they are this old."
    ),
    "whole_area": Term(
        "Answer for the office's whole area",
        "A warning for a county with no transmitter raises a banner. Turn this off for a lone station.",
    ),
    "outage_notice_minutes": Term(
        "Tell listeners of an outage after (minutes)",
        "When every feed has been down this long, they hear that the weather may be out of date. 0: never.",
    ),
    "plays": Term(
        "Play the broadcast here",
        "Turn this off where an outside BMH does the broadcasting. CRS files are written either way.",
    ),
    "style": Term(
        "Wording",
        "Plain says what to do before the storm's position and its towns, and repeats little. "
        "NWRWAVES keeps the product's own order, and that program's phrases.",
    ),
    "short_airings": Term(
        "Short airings when others wait",
        "While another toned message waits, a toned airing says only the hazard, areas, end and main "
        "instruction, and the whole text follows. A late instruction is also said early.",
    ),
    "english_voice": Term("English voice", "A Piper voice. If none is chosen, en_US-john-medium speaks."),
    "spanish_voice": Term("Spanish voice", "A Piper voice. Blank: es_ES-davefx-medium."),
    "purge_limit_minutes": Term(
        "Longest SAME purge time (minutes)",
        "BMH stops at 360. The directive allows 5,970, which older receivers may not understand.",
    ),
    "weekly_test": Term(
        "Send the weekly test automatically", "It waits for the next day while a hazard is on."
    ),
    "weekly_test_day": Term("Test day", "Wednesday is the national custom."),
    "weekly_test_time": Term(
        "Test time", "In each transmitter's own zone. Tests belong between 10 AM and noon."
    ),
    "monthly_test_week": Term(
        "Monthly test", "The week in which the monthly test (RMT) replaces the weekly one."
    ),
    "latitude": Term("Latitude of the centre", "Degrees north."),
    "longitude": Term("Longitude of the centre", "Degrees east, so negative in the Americas."),
    "alarm_miles": Term("Alarm circle (miles)", "A watch box that reaches into it flashes and sounds."),
    "alert_miles": Term("Alert circle (miles)", "A watch box that reaches only into this one flashes."),
}
_TRANSMITTER = {
    "label": Term(
        "Label",
        "Two to five capitals or digits. Its last three end each PIL, unless a product says otherwise.",
    ),
    "site": Term("Site", "The town that it is known by."),
    "call_sign": Term("Call sign", "Spoken in the station identification."),
    "frequency": Term("Frequency (MHz)", "Such as 162.400."),
    "latitude": Term("Latitude", "Degrees north, to place it on maps."),
    "longitude": Term("Longitude", "Degrees east, so negative in the Americas."),
    "enabled": Term("In service", "A transmitter that is out of service gets no messages and plays nothing."),
    "language": Term(
        "Language",
        "On a Spanish transmitter, an English watch or warning is announced in Spanish from its codes.",
    ),
    "time_zones": Term(
        "Time zones", "Its own first. With a second, times are spoken in both. With none, those of the areas."
    ),
    "core": Term(
        "Core areas", "The counties and marine zones that it serves. A county brings its zones along."
    ),
    "fringe": Term("Fringe areas", "Served too, with the tones that each product sets for fringe areas."),
    "forecast_zones": Term(
        "Forecast zones",
        "Routine forecasts are read only for these. With none, for every zone that it serves.",
    ),
    "summary": Term("Summary"),
    "summary.enabled": Term(
        "Read a summary", "One message that lists the watches, warnings and advisories in force."
    ),
    "summary.threshold": Term("From this many events", "With fewer in force, there is no summary."),
    "summary.replaces_messages": Term(
        "In place of the single messages",
        "They give way to it after ten minutes. Short-fused warnings and convective watches never do.",
    ),
    "summary.nnn": Term("Summary's message type", "Three characters. It must be in the suites to play."),
    "summary.lead_in": Term("Summary's lead-in", "Spoken first. Blank: the usual opening."),
    "summary.periodicity_minutes": Term("Repeat every (minutes)", "0 plays it once in each cycle."),
    "words_a_minute": Term(
        "Speaking rate", "Words a minute, from 110 to 200. Most people follow 150 to 165."
    ),
    "voice": Term("Voice", "Hear it below before you save."),
    "identification": Term(
        "Station identification", "Closes each cycle. Blank: made from the call sign, site and frequency."
    ),
    "icecast_url": Term(
        "Icecast address", "To stream it to a server too, such as http://HOST:8000/MOUNT. Blank: no stream."
    ),
    "sound_device": Term(
        "Sound card",
        "Its name on the machine that runs playout, as `nwrweb align --list` gives it. Blank: none.",
    ),
    "sound_channel": Term("Sound card's channel", "Two transmitters can share a card, one on each side."),
    "sound_level": Term("Sound card's level (dB)", "From -40 to 0, which is full scale."),
}
_PRODUCT = {
    "key": Term("Key", "A VTEC hazard (TO.W), a product category (HWO) or one whole AWIPS id (HWOSGF)."),
    "transmitter": Term("Transmitter"),
    "name": Term("Name", "Shown in the console. A product without VTEC is announced by it."),
    "nnn": Term(
        "Message type", "Three characters that suites go by. When toned, it is also the SAME event code."
    ),
    "follow_up_nnn": Term("Type of follow-ups", "For continuations and endings, such as SVS after TOR."),
    "pil_ending": Term(
        "PIL ending",
        "What follows the type in a message's identifier. Blank: the transmitter's label. "
        "Or “state”, or fixed letters such as ALL. Transmitters with the same ending share one file.",
    ),
    "enabled": Term("Broadcast it", "When off, it gives no message at all."),
    "automatic": Term("Send automatically", "When off, each message waits in Pending for a forecaster."),
    "release_minutes": Term(
        "Send from Pending after (minutes)",
        "Unless a forecaster holds or rejects it first. 0 waits for a forecaster, as a test always does.",
    ),
    "language": Term(
        "Language",
        "A hazard is announced in this language; other text is taken to be written in it. "
        "Left alone, the product or the transmitter decides.",
    ),
    "lead_in": Term(
        "Lead-in", "Spoken before everything else. Without VTEC, it takes the place of the name."
    ),
    "trailer": Term("Trailer", "Spoken after everything else."),
    "area_list": Term("List the areas", "Names the transmitter's own counties or zones at the start."),
    "issue_time": Term("Say when it was issued", "Helps listeners to judge a message that plays for hours."),
    "headlines": Term("Read headlines", "The lines between three dots."),
    "overview": Term("Read the overview", "The text above the first segment, which all areas share."),
    "calls_to_action": Term("Read calls to action", "The precautionary and preparedness actions."),
    "supplement": Term("Read the text after &&", "Usually tables and details, which become sentences."),
    "repeat_line": Term(
        "Repeat the hazard at the end", "For listeners who come in late: what, where, until when."
    ),
    "time_zone": Term("Say the time zone", "A transmitter with two zones names them whatever is set here."),
    "synopsis": Term(
        "Read the marine synopsis", "For coastal, nearshore, offshore and Great Lakes forecasts."
    ),
    "stations": Term(
        "Stations to read",
        "One a line, the main one first, such as TALL INTL ARPT = Tallahassee. For the climate, an id "
        "such as SGF. Blank: the nearest.",
    ),
    "sections": Term(
        "Sections to read", "Headings, sub-headlines or parts of a lake, one a line. Blank: the usual ones."
    ),
    "area_names": Term(
        "Spoken area names",
        "For this product alone, one a line: MOZ090 = the Springfield area. "
        "In a travelers' forecast, by station: SGF = Springfield.",
    ),
    "timed_call": Term(
        "Timed call to action",
        "Closing words. When their minutes are up, the message is sent again without them.",
    ),
    "timed_call_minutes": Term("Timed call lasts (minutes)", "From 1 to 99."),
    "in_summary": Term(
        "Count in the summary", "It is named in each transmitter's summary of events in force."
    ),
    "takes_uncoded": Term(
        "Take it without a UGC",
        "A product that names no areas goes to every transmitter that has this on. Override it to choose.",
    ),
    "is_forecast": Term(
        "Forecast zones only", "A transmitter that names forecast zones reads it only for those."
    ),
    "substitutions": Term(
        "Area substitutions", "Treats one area as others, one a line: MOZ090 = MOC077 MOC043."
    ),
    "ignore_vtec": Term(
        "Ignore VTEC", "Reads it as plain text and tracks no events, as marine forecasts need."
    ),
    "core": Term("Core tones", "For a transmitter's core areas. A product without VTEC counts as Issued."),
    "fringe": Term("Fringe tones", "For its fringe areas."),
    **{
        f"{areas}.{signal}": Term(label)
        for areas in ("core", "fringe")
        for signal, label in (
            ("alert", "SAME and 1050 Hz"),
            ("same", "SAME alone"),
            ("interrupt", "interrupts"),
        )
    },
    "raise_tones_on": Term(
        "Tone on these words",
        "Tones even a follow-up. One a line: a phrase, or a tag like TORNADO DAMAGE THREAT...CATASTROPHIC.",
    ),
    "blackout_start": Term("No tones from", "In each transmitter's local time. The message still airs."),
    "blackout_end": Term("No tones until", "It may be on the next day."),
    "tone_after_blackout": Term("Tone when the blackout ends", "If the hazard is still in force by then."),
    "tone_box": Term(
        "Tone box",
        "A tropical cyclone advisory is toned only while the centre is inside. Degrees north and east.",
    ),
    "storage": Term("Storage", "An inactive message is stored but does not air."),
    "save": Term("Keep after expiry", "Lists it on its transmitter's page for a week. BMH ignores this."),
    "confirm": Term("Ask for confirmation", "Asks BMH to tell its operator when the message has aired."),
    "periodicity_minutes": Term("Repeat every (minutes)", "0 plays it once in each cycle."),
    "default_minutes": Term("Default life (minutes)", "How long it airs when the product has no purge time."),
    "always_default_expiry": Term("Always use the default life", "Even when the product has a purge time."),
    "use_mrd": Term(
        "Give it an MRD", "The number by which later messages replace it. VTEC messages always have one."
    ),
    "stands_alone": Term(
        "Each one stands alone",
        "A later product with the same id is another matter, and does not replace it.",
    ),
}
_SUITE = {
    "name": Term("Name", "As Change Suite and the as-run log show it."),
    "category": Term(
        "Category", "Of the suites that are triggered, Exclusive plays before High, and High before General."
    ),
    "position": Term("Position", "Within a category, the lower wins a tie."),
    "members": Term("Message types", "They play in this order, whatever the order of arrival."),
    "triggers": Term("Triggers", "A live message of one of these types calls the suite up."),
    "replacements": Term(
        "Replacements",
        "One a line: SVS replaces TOR. They act only on messages with the same areas and no MRD.",
    ),
    "manual_only": Term("Only by Change Suite", "No trigger calls it up, and nothing falls back to it."),
    "left_out": Term("Not used on", "A new transmitter gets every suite."),
}
_WORD = {
    "text": Term("Look for", "A whole word or phrase, in capitals or not."),
    "replacement": Term("Replace with", "Blank: it is left out."),
    "is_pattern": Term("Regular expression", r"RE2 syntax. The replacement can use groups: \1."),
    "language": Term("Language", "Each language has its own list."),
}
_PRONUNCIATION = {
    "written": Term("Written", "The word as products spell it: Nevada."),
    "spoken": Term("Spoken", "Spelled as it should sound (nuh-VAY-duh), or in IPA (/nəˈveɪdə/)."),
    "language": Term("Language", "Each language has its own list."),
}
_REFUSED_WORD = {
    "text": Term("Word", "A word or phrase as it stands in BMH's list of unacceptable words."),
    "replacement": Term(
        "Write instead",
        "A spelling that BMH takes and says alike. "
        "Blank: a hazard gets a doubled letter, and other messages leave it out.",
    ),
    "language": Term("Language", "Each language has its own list."),
}
_AREA = {
    "code": Term("Area", "Its code, such as MOC077 or ANZ230."),
    "name": Term(
        "Spoken name", "Spoken as you write it. A county's one-word name is still followed by “County”."
    ),
}

TERMS: Mapping[ItemKind, Mapping[str, Term]] = {
    ItemKind.OFFICE: _OFFICE,
    ItemKind.TRANSMITTER: _TRANSMITTER,
    ItemKind.PRODUCT: _PRODUCT,
    ItemKind.OVERRIDE: _PRODUCT,
    ItemKind.SUITE: _SUITE,
    ItemKind.WORD: _WORD,
    ItemKind.PRONUNCIATION: _PRONUNCIATION,
    ItemKind.REFUSED_WORD: _REFUSED_WORD,
    ItemKind.MESSAGE_TYPE: {"transmitters": Term("In a suite on"), "same_transmitters": Term("SAME on")},
    ItemKind.AREA_NAME: _AREA,
    ItemKind.AREA_CORRECTION: {"current": Term("In use")},
}


def label_of(kind: ItemKind, field: str, otherwise: str = "") -> str:
    term = TERMS[kind].get(field)
    return term.label if term else otherwise or field.replace("_", " ").capitalize()
