from datetime import timedelta

from formatter.config import SummaryOptions
from formatter.crs import Language
from formatter.planning import Kind, MessageState, refresh
from tests.helpers.hearing import NOW, office, played, single, transmitter

HAZARDS = (
    single("NPWSGF", "Windy.", "NEW WI.Y", minutes=120),
    single("NPWSGF", "Hot.", "NEW HT.Y", ugc="MOC043-077", minutes=1440),
    single("WCNSGF", "Table.", "NEW TO.A", ugc="MOC225", minutes=353),
)


def summaries(state):
    return [b.crs.text for b in state.bulletins if b.kind is Kind.SUMMARY and b.standing is MessageState.LIVE]


def after(config, minutes):
    _, state = played(config, *HAZARDS)
    later = NOW + timedelta(minutes=minutes)
    return state.after(refresh(config, state, later), later)


def test_the_summary_starts_at_its_threshold_with_the_most_pressing_first():
    config = office(transmitter())
    assert summaries(played(config, *HAZARDS[:2])[1]) == []
    assert summaries(played(config, *HAZARDS)[1]) == [
        "Here is a summary of the watches, warnings and advisories in effect for the listening area.\n\n"
        "A Tornado Watch is in effect until 10:00 PM CDT this evening for Webster County in Missouri.\n\n"
        "A Heat Advisory is in effect until 4:07 PM CDT Wednesday for Christian and Greene Counties in "
        "Missouri.\n\n"
        "A Wind Advisory is in effect until 6:07 PM CDT this evening for Greene County in Missouri."
    ]


def test_an_event_that_ends_leaves_the_summary():
    [text] = summaries(after(office(transmitter()), 121))
    assert "Wind" not in text
    assert "Heat" in text


def test_several_rivers_in_one_county_are_one_sentence():
    rivers = [single("FLWSGF", "Rising.", f"NEW FL.W {n}", minutes=60 * n) for n in (1, 3, 2)]
    [text] = summaries(played(office(transmitter()), *rivers)[1])
    assert text.split("\n\n")[1:] == [
        "A Flood Warning is in effect until 7:07 PM CDT this evening for Greene County in Missouri."
    ]


def test_a_hazard_can_be_kept_out():
    config = office(
        transmitter(summary=SummaryOptions(threshold=1)), products={"HT.Y": {"in_summary": False}}
    )
    assert "Heat" not in summaries(played(config, *HAZARDS)[1])[0]


def test_the_summary_can_replace_the_advisories_but_never_a_tornado_watch():
    state = after(office(transmitter(summary=SummaryOptions(replaces_messages=True))), 15)
    assert {b.crs.nnn for b in state.bulletins if b.standing is MessageState.LIVE} == {"TOA", "SUM"}


def test_its_own_lead_in_and_language():
    spanish = transmitter(language=Language.SPANISH, summary=SummaryOptions(lead_in="Atencion"))
    [text] = summaries(played(office(spanish), *HAZARDS)[1])
    assert text.startswith(
        "Atencion.\n\nHay una Vigilancia de tornado en efecto hasta las 10:00 PM CDT de hoy"
    )
