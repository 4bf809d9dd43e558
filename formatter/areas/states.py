"""The two letters that open a UGC: states, territories and waters, with their names and SAME numbers."""

from typing import NamedTuple


class _State(NamedTuple):
    fips: int
    name: str
    spanish: str | None = None  # where it differs


_STATES = {
    "AK": _State(2, "Alaska"),
    "AL": _State(1, "Alabama"),
    "AR": _State(5, "Arkansas"),
    "AS": _State(60, "American Samoa", "Samoa Americana"),
    "AZ": _State(4, "Arizona"),
    "CA": _State(6, "California"),
    "CO": _State(8, "Colorado"),
    "CT": _State(9, "Connecticut"),
    "DC": _State(11, "District of Columbia", "Distrito de Columbia"),
    "DE": _State(10, "Delaware"),
    "FL": _State(12, "Florida"),
    "FM": _State(64, "Federated States of Micronesia", "Estados Federados de Micronesia"),
    "GA": _State(13, "Georgia"),
    "GU": _State(66, "Guam"),
    "HI": _State(15, "Hawaii", "Hawái"),
    "IA": _State(19, "Iowa"),
    "ID": _State(16, "Idaho"),
    "IL": _State(17, "Illinois"),
    "IN": _State(18, "Indiana"),
    "KS": _State(20, "Kansas"),
    "KY": _State(21, "Kentucky"),
    "LA": _State(22, "Louisiana", "Luisiana"),
    "MA": _State(25, "Massachusetts"),
    "MD": _State(24, "Maryland"),
    "ME": _State(23, "Maine"),
    "MH": _State(68, "Marshall Islands", "Islas Marshall"),
    "MI": _State(26, "Michigan", "Míchigan"),
    "MN": _State(27, "Minnesota"),
    "MO": _State(29, "Missouri", "Misuri"),
    "MP": _State(69, "Northern Mariana Islands", "Islas Marianas del Norte"),
    "MS": _State(28, "Mississippi", "Misisipi"),
    "MT": _State(30, "Montana"),
    "NC": _State(37, "North Carolina", "Carolina del Norte"),
    "ND": _State(38, "North Dakota", "Dakota del Norte"),
    "NE": _State(31, "Nebraska"),
    "NH": _State(33, "New Hampshire", "Nuevo Hampshire"),
    "NJ": _State(34, "New Jersey", "Nueva Jersey"),
    "NM": _State(35, "New Mexico", "Nuevo México"),
    "NV": _State(32, "Nevada"),
    "NY": _State(36, "New York", "Nueva York"),
    "OH": _State(39, "Ohio"),
    "OK": _State(40, "Oklahoma"),
    "OR": _State(41, "Oregon", "Oregón"),
    "PA": _State(42, "Pennsylvania", "Pensilvania"),
    "PR": _State(72, "Puerto Rico"),
    "PW": _State(70, "Palau", "Palaos"),
    "RI": _State(44, "Rhode Island"),
    "SC": _State(45, "South Carolina", "Carolina del Sur"),
    "SD": _State(46, "South Dakota", "Dakota del Sur"),
    "TN": _State(47, "Tennessee"),
    "TX": _State(48, "Texas"),
    "UM": _State(74, "Minor Outlying Islands", "Islas Ultramarinas Menores"),
    "UT": _State(49, "Utah"),
    "VA": _State(51, "Virginia"),
    "VI": _State(78, "Virgin Islands", "Islas Vírgenes"),
    "VT": _State(50, "Vermont"),
    "WA": _State(53, "Washington"),
    "WI": _State(55, "Wisconsin"),
    "WV": _State(54, "West Virginia", "Virginia Occidental"),
    "WY": _State(56, "Wyoming"),
}

_WATERS = {
    "PZ": 57,
    "PK": 58,
    "PH": 59,
    "PS": 61,
    "PM": 65,
    "AN": 73,
    "AM": 75,
    "GM": 77,
    "LS": 91,
    "LM": 92,
    "LH": 93,
    "LC": 94,
    "LE": 96,
    "LO": 97,
    "SL": 98,
}


def state_name(code: str, *, spanish: bool = False) -> str | None:
    """The name of a state or territory, from its two letters or a UGC in it. Waters have none."""
    state = _STATES.get(code[:2])
    if state is None:
        return None
    return state.spanish if spanish and state.spanish else state.name


def same_state(code: str) -> int | None:
    """The `SS` of a SAME location, from the two letters of a state or body of water, or a UGC in it."""
    state = _STATES.get(code[:2])
    return state.fips if state else _WATERS.get(code[:2])


def is_marine(area_code: str) -> bool:
    return area_code[:2] in _WATERS


def area_of_same(location: str) -> tuple[str, ...]:
    """The UGC of a SAME location, `PSSCCC`. An unknown one has none, and `000000` has one for each state."""
    if not (len(location) == 6 and location.isascii() and location.isdigit()):
        return ()
    part, number, county = location[0], int(location[1:3]), location[3:]
    if not int(location):
        return tuple(f"{state}C000" for state in _STATES)
    waters = (f"{letters}Z{county}" for letters, each in _WATERS.items() if each == number)
    kind = "C" if part == "0" or county == "000" else part
    return (
        *waters,
        *(f"{letters}{kind}{county}" for letters, each in _STATES.items() if each.fips == number),
    )
