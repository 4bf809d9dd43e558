"""Compass points, state codes, highways and the shortened parts of place names, in English."""

from functools import partial

from formatter.areas.distance import POINTS
from formatter.areas.states import state_name
from formatter.wording.speech.rule import (
    Match,
    Rule,
    either,
    glossary,
    in_capitals,
    text_after,
    text_before,
    word_after,
    word_before,
    word_set,
)

ROADS = word_set("HIGHWAY HIGHWAYS HWY ROUTE ROUTES ROAD INTERSTATE INTERSTATES US EXIT AVENUE LOOP")

_DIAGONALS = ("NE", "SE", "SW", "NW")
COMPASS = POINTS | {
    letter + point: f"{POINTS[letter]} {POINTS[point]}" for point in _DIAGONALS for letter in point
}
_BEFORE_A_POINT = word_set(
    "WIND WINDS WAVES SWELL SWELLS BECOMING VEERING BACKING SHIFTING TURNING MOVING MOVE MOVES THE "
    "MILE MILES FAR EXTREME EXCEPT MAINLY OCCASIONALLY TOWARD TOWARDS"
)
_AFTER_A_POINT = word_set("WIND WINDS SWELL SWELLS WAVES OF FACING GALES POINT BEACH COAST SHORE FORK")
_LINKS = word_set("TO AND OR AT FROM THEN IN OVER ACROSS")

_PLAIN_STATES = word_set(
    "AK AR AZ CA FL GA GU IA IL KS KY MD MI MN MO NC ND NH NJ NM NV NY PA PR RI SC SD TN TX UT VA VT WA "
    "WI WV WY"
)
# These also begin names, or shorten other words: LA CROSSE, DE KALB, MT HOOD.
_STATES_ENDING_A_NAME = word_set("AL CT DE LA MA MS MT NE VI")
# In text that is all capitals, nothing tells these from ordinary words.
_STATES_IN_MIXED_CASE = word_set("CO HI ID IN ME OH OK OR")
_STATES = _PLAIN_STATES | _STATES_ENDING_A_NAME | _STATES_IN_MIXED_CASE
_AFTER_A_STATE = word_set("TO AND OUT AIRPORT HAS")
_BEFORE_A_NAME = _LINKS | word_set(
    "NEAR OF FOR THE INCLUDE INCLUDING BETWEEN ON BY ALONG PORT LAKE NORTH SOUTH EAST WEST CENTRAL NORTHERN "
    "SOUTHERN EASTERN WESTERN NORTHEASTERN NORTHWESTERN SOUTHEASTERN SOUTHWESTERN"
)
_SAINTS = word_set(
    "ALBANS ANDREWS ANN ANTHONY AUGUSTINE BERNARD CHARLES CLAIR CLOUD CROIX FRANCIS FRANCOIS GENEVIEVE "
    "GEORGE HELENA HELENS JAMES JOE JOHN JOHNS JOSEPH LANDRY LAWRENCE LOUIS LUCIE MARIE MARTIN MARY MARYS "
    "PAUL PETER PETERS PETERSBURG SIMONS TAMMANY THOMAS"
)
_NAME_PREFIXES = {"ST": "Saint", "STE": "Sainte", "FT": "Fort", "MT": "Mount", "PT": "Point"}
_NUMBERED_ROADS = {
    **{"I": "Interstate", "IH": "Interstate", "US": "U S", "CR": "County Road", "SR": "State Route"},
    **{"SH": "State Highway", "FM": "F M", "MM": "mile marker"},
}
_STREET = "STREET|ST|AVENUE|AVE|ROAD|RD|DRIVE|BOULEVARD|BLVD"
_ROAD_WORDS = {
    **{"HWY": "Highway", "HWYS": "Highways", "RTE": "Route", "RD": "Road", "AVE": "Avenue"},
    **{"BLVD": "Boulevard", "PKWY": "Parkway", "FWY": "Freeway"},
}
_REST_OF_COUNTY_LIST = r"(?:,? (?:and|[A-Z][\w']{0,20})){0,60}? Count(?:y|ies)\b"
_SMALL_NUMBERS = "one|two|three|four|five|six|seven|eight|nine|ten|twenty|few|several|half|quarter|half a"


def geography_rules() -> list[Rule]:
    cased = partial(Rule, any_case=False)  # for what is an abbreviation only in capitals
    return [
        cased("N S", r"\b\d\d?\.\d{1,4} ?[NS][ ,/]{1,2}\d{1,3}\.\d{1,4} ?[EW]\b", ""),
        cased("N S", r"\b(\d\d?) ?([NS]),? (\d{2,3}) ?([EW])\b", _position),
        cased("N", r"\b((?:to|of|TO|OF) \d\d(?:\.\d)?)N\b", "{1} north"),
        cased("U", r"\bU\. ?S\b\.?(?= \w)", "U S"),
        cased("US", r"\bUS(?= (?:Highway|HIGHWAY|Hwy|HWY|Route|ROUTE))", "U S"),
        cased(_NUMBERED_ROADS, rf"\b({either(_NUMBERED_ROADS)})(?: - |[- ])?(?=\d)", _numbered_road),
        cased("-", rf"\b({either(_STATES)})-(?=\d{{1,3}}\b)", _state_highway),
        cased("N E S W", rf"(?<![\w.])([NESW])\.?(?= (?:\w{{2,}} ){{1,2}}(?i:{_STREET})\b)", _street_side),
        Rule("RT", r"\bRT\.? (?=\d)", "Route "),
        Rule("DR", r"\bDR\b(\.?)", _drive_or_doctor),
        glossary(_ROAD_WORDS, followed_by=r"(?:\.(?= (?:\d|(?-i:[a-z]))))?"),
        Rule(_NAME_PREFIXES, rf"\b({either(_NAME_PREFIXES)})\b(\.?) (?=(?-i:[A-Z]))", _name_prefix),
        Rule("ST", rf"(?<=\w )ST\b(?:\.?(?=,| (?:{either(_LINKS)})\b)|(?=\.?$|\.\.|\. THE\b))", "Street"),
        cased(_DIAGONALS, r"(?<![\w.])(?:([NS])[ -](\1[EW])|([EW])[ -]([NS]\3))\b", "{1}{2}{3}{4}"),
        cased(COMPASS, rf"(?<![A-Za-z'.&])({either(COMPASS)})(?![\w']|\.\w)", _compass_point),
        cased("COUNTY COUNTIES", rf"(?<=[a-z]) (?:{either(_STATES)})(?={_REST_OF_COUNTY_LIST})", ""),
        Rule("NM", rf"\b({_SMALL_NUMBERS}) NM\b", _nautical_miles),
        cased(_STATES, rf"(?<= )({either(_STATES)})(?![\w']|-OP\b)", _state),
        cased("DC", r"\bDC\b", "D C"),
    ]


def _position(found: Match) -> str:
    return f"{found[1]} {POINTS[found[2]]}, {found[3]} {POINTS[found[4]]}"


def _nautical_miles(found: Match) -> str:
    is_plural = found[1].lower() not in ("one", "half", "quarter", "half a")
    return f"{found[1]} nautical mile{'s' if is_plural else ''}"


def _drive_or_doctor(found: Match) -> str:
    before, after = word_before(found), word_after(found)
    if not before[:1].isupper() or before.upper() in _BEFORE_A_NAME:
        return "Doctor" if after[:1].isupper() else found[0]
    goes_on = after.islower() or after.upper() in _LINKS or after == ","
    return "Drive" if goes_on else f"Drive{found[1]}"


def _state_highway(found: Match) -> str:
    return "" if word_before(found).upper() in ROADS else f"{state_name(found[1])} Highway "


def _street_side(found: Match) -> str:
    """Expand a street's "N." after a house number or a small word, but not a person's initial."""
    before = word_before(found).upper()
    is_side = before.isdigit() or before in _BEFORE_A_NAME
    return POINTS[found[1]].capitalize() if is_side else found[0]


def _numbered_road(found: Match) -> str:
    # "Give us 5 minutes", in capitals, and "5 MM 2 hours ago".
    before = word_before(found).upper()
    if before.isdigit() or (found[0] == "US " and before in {"GIVE", "CALL", "CONTACT", "TELL"}):
        return found[0]
    name = _NUMBERED_ROADS[found[1]]
    return "" if before == name.upper() else f"{name} "


def _name_prefix(found: Match) -> str:
    before = word_before(found)
    opens_name = not before[-1:].isalnum() or before.islower() or before.upper() in _BEFORE_A_NAME
    is_saint = found[1].upper() in {"ST", "STE"} and word_after(found).upper() in _SAINTS
    if before[:1].isdigit() or not (opens_name or is_saint or found[1] in {"Mt", "Ft"}):
        return found[0]
    return f"{_NAME_PREFIXES[found[1].upper()]} "


def _compass_point(found: Match) -> str:
    point, before, after = found[0], word_before(found).upper(), word_after(found).upper()
    if before in ROADS and len(point) == 1:
        return point
    if _is_offset_from_a_town(found):
        return f" {'mile' if before == '1' else 'miles'} {COMPASS[point]} of"
    if text_before(found)[-1:].isdigit():
        return point
    is_point = len(point) > 1 and point != "NE"
    if is_point or before in _BEFORE_A_POINT or after in _AFTER_A_POINT:
        return COMPASS[point] if before != "U" and after != "-" else point
    stands_alone = not before.isalnum() or before in _LINKS or word_before(found).islower()
    leads_on = after[:1].isdigit() or after in _LINKS or (before in _LINKS and not after.isalnum())
    is_nebraska = point == "NE" and before == "," and not after[:1].isdigit()
    return COMPASS[point] if stands_alone and leads_on and not is_nebraska else point


def _is_offset_from_a_town(found: Match) -> bool:
    """Reports place themselves so: "4 SSW Waskom" is 4 miles from it. "4 SW Main Street" is not."""
    lead, _, miles = text_before(found).rstrip().rpartition(" ")
    opens_phrase = not lead or lead[-1] in ",:."
    town = text_after(found).partition(",")[0].upper().split()
    is_street = not {"STREET", "ST", "AVENUE", "ROAD", "DRIVE", "OF"}.isdisjoint(town[:3])
    is_distance = miles.isdigit() and len(miles) <= 2
    return opens_phrase and is_distance and word_after(found).isalpha() and not is_street


def _state(found: Match) -> str:
    code, before, after = found[0], word_before(found), word_after(found)
    if code not in _PLAIN_STATES:
        follows_name = before == "," or (before[:1].isupper() and before.upper() not in _LINKS)
        if in_capitals(found):
            ends_name = code in _STATES_ENDING_A_NAME and (not after.isalpha() or after in _AFTER_A_STATE)
        else:
            ends_name = not before.isupper() and not (after.isupper() and after.isalpha())
        if not (follows_name and ends_name):
            return code
    return state_name(code) or code
