"""The options that every hazard and product starts with.

They follow NWRWAVES' `product.cfg`, and Springfield's suite tables where the two differ.
docs/options.md lists the departures from both.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import time
from functools import cache
from typing import Any

from formatter.config.options import ProductOptions, Signals
from formatter.hazards import hazard
from formatter.products import Action
from formatter.same_events import SAME_EVENTS

Entry = tuple[str, ProductOptions]

_STARTS = tuple(action for action in Action if action.starts)
_EVERY_ACTION = tuple(action for action in Action if action is not Action.ROU)


def _signals(**actions: tuple[Action, ...]) -> dict[str, Any]:
    return {"core": Signals(**actions), "fringe": Signals(**actions)}


_INTERRUPTS = _signals(interrupt=_STARTS)
_SAME_ALONE = _signals(same=_STARTS)
_TONED = _signals(alert=_STARTS, interrupt=_STARTS)
_TONED_AND_ALWAYS_INTERRUPTS = _signals(alert=_STARTS, interrupt=_EVERY_ACTION)
_QUIET_AT_NIGHT: dict[str, Any] = {"blackout_start": time(22), "blackout_end": time(7)}

_NNN_OF_HAZARD = {
    **dict.fromkeys(("HS.W", "IP.W", "IS.W", "LE.W", "WC.W"), "WSW"),
    **dict.fromkeys(("BS.Y", "SB.Y", "SN.Y"), "WSY"),
    **{"TO.W": "TOR", "SV.W": "SVR", "MA.W": "SMW", "FA.W": "FLW", "FA.A": "FLA", "HY.S": "RVS"},
    **{"HI.A": "HUA", "HI.W": "HUW", "TY.A": "HUA", "TY.W": "HUW", "TI.A": "TRA", "TI.W": "TRW"},
    **{"HU.S": "HLS", "TY.S": "HLS", "DU.Y": "NPW", "LO.Y": "LOW"},
}
_FOLLOW_UP_NNN = {"TOR": "SVS", "SVR": "SVS", "EWW": "SVS", "FFW": "FFS", "FLW": "FLS", "SMW": "MWS"}
_RAISE_TONES_ON = {
    "TO.W": ("TORNADO EMERGENCY", "TORNADO DAMAGE THREAT...CATASTROPHIC"),
    "SV.W": ("THUNDERSTORM DAMAGE THREAT...DESTRUCTIVE",),
    "FF.W": ("FLASH FLOOD EMERGENCY", "FLASH FLOOD DAMAGE THREAT...CATASTROPHIC"),
}
_PRODUCT_NAMES = {
    **{code: event.name for code, event in SAME_EVENTS.items()},
    "AQA": "Air Quality Alert",
    "AQI": "Air Quality Statement",
    "CCF": "Travelers' Forecast",
    "CFW": "Coastal Hazard Message",
    "CLI": "Climate Summary",
    "CWF": "Coastal Waters Forecast",
    "EQR": "Earthquake Report",
    "ESF": "Hydrologic Outlook",
    "FWF": "Fire Weather Forecast",
    "GLF": "Great Lakes Forecast",
    "HLS": "Tropical Cyclone Local Statement",
    "HWO": "Hazardous Weather Outlook",
    "LKE": "Lake Stages",
    "MWS": "Marine Weather Statement",
    "MWW": "Marine Weather Message",
    "NOW": "Short Term Forecast",
    "NPW": "Non-Precipitation Weather Message",
    "NSH": "Nearshore Marine Forecast",
    "OFF": "Offshore Forecast",
    "PNS": "Public Information Statement",
    "REC": "Recreational Forecast",
    "RER": "Record Report",
    "RFD": "Rangeland Fire Danger Forecast",
    "RFW": "Fire Weather Message",
    "RTP": "Temperature and Precipitation Summary",
    "RVA": "River Summary",
    "RVD": "Daily River Forecast",
    "RVS": "River Statement",
    "RWR": "Hourly Weather Roundup",
    "RWS": "Regional Weather Summary",
    "SAF": "Service Area Forecast",
    "SFP": "State Forecast",
    "SFT": "Tabular State Forecast",
    "SMF": "Smoke Management Forecast",
    "SRF": "Surf Zone Forecast",
    "TCP": "Tropical Cyclone Advisory",
    "TCU": "Tropical Cyclone Update",
    "TIB": "Tsunami Information Statement",
    "TSU": "Tsunami Message",
    "TWO": "Tropical Weather Outlook",
    "WSW": "Winter Weather Message",
    "ZFP": "Zone Forecast",
}


@cache
def default_products() -> Mapping[str, ProductOptions]:
    groups = (_short_fused(), _long_fused(), _coastal_and_marine(), _emergencies(), _without_vtec())
    return dict(sorted(entry for group in groups for entry in group))


def unknown_hazard(code: str) -> ProductOptions:
    """The options for a hazard that nobody has configured: untoned, and held for a forecaster."""
    return replace(next(_hazards(code))[1], nnn="NPW", follow_up_nnn="NPW", in_summary=False)


def _hazards(codes: str, **options: Any) -> Iterator[Entry]:
    for code in codes.split():
        nnn = _NNN_OF_HAZARD.get(code, code.replace(".", ""))
        usual = ProductOptions(
            name=hazard(code).name,
            nnn=nnn,
            follow_up_nnn=_FOLLOW_UP_NNN.get(nnn, nnn),
            area_list=True,
            in_summary=code[-1] in "WAY",
            raise_tones_on=_RAISE_TONES_ON.get(code, ()),
        )
        yield code, replace(usual, **options)


def _products(codes: str, **options: Any) -> Iterator[Entry]:
    for code in codes.split():
        usual = ProductOptions(
            name=_PRODUCT_NAMES[code], nnn=code, follow_up_nnn=_FOLLOW_UP_NNN.get(code, code)
        )
        yield code, replace(usual, **options)


def _short_fused() -> Iterator[Entry]:
    # These name their own areas, so they need no area list.
    warning: dict[str, Any] = {"area_list": False, "default_minutes": 60}
    yield from _hazards(
        "TO.W SV.W EW.W", automatic=True, repeat_line=True, **warning, **_TONED_AND_ALWAYS_INTERRUPTS
    )
    yield from _hazards("FF.W SQ.W DS.W MA.W", automatic=True, **warning, **_TONED)
    yield from _hazards("DS.Y", automatic=True, **warning)
    yield from _hazards("TO.A SV.A", automatic=True, area_list=False, **_TONED)


def _long_fused() -> Iterator[Entry]:
    yield from _hazards("FA.W", automatic=True, area_list=False, **_INTERRUPTS)
    yield from _hazards("FA.Y", automatic=True, area_list=False)
    yield from _hazards("FL.W", area_list=False, **_INTERRUPTS)
    yield from _hazards("FL.Y HY.S HY.Y", area_list=False)
    watch: dict[str, Any] = {"automatic": True, "periodicity_minutes": 15, **_INTERRUPTS}
    yield from _hazards("FL.A", area_list=False, **watch)
    yield from _hazards("FA.A FF.A", **watch)
    yield from _hazards("BZ.A", issue_time=True, default_minutes=480, **watch)

    inland: dict[str, Any] = {"automatic": True, "issue_time": True}
    yield from _hazards("HS.W IS.W WS.W", **inland, **_INTERRUPTS, **_QUIET_AT_NIGHT)
    yield from _hazards("BZ.W", repeat_line=True, **inland, **_INTERRUPTS)
    yield from _hazards("DU.W EC.W EH.W FZ.W HW.W HZ.W IP.W WC.W XH.W", **inland, **_INTERRUPTS)
    yield from _hazards("EC.A EH.A FZ.A HW.A HZ.A WC.A WS.A XH.A", **inland, **_INTERRUPTS)
    yield from _hazards(
        "AS.Y BS.Y CW.Y DU.Y FG.Y FR.Y HT.Y SB.Y SM.Y SN.Y WC.Y WI.Y WW.Y ZF.Y ZR.Y", **inland
    )
    yield from _hazards("FW.A FW.W", automatic=True)
    yield from _hazards("AF.W AF.Y IP.Y LB.Y LE.A LE.Y LW.Y")
    yield from _hazards("LE.W", **_INTERRUPTS)


def _coastal_and_marine() -> Iterator[Entry]:
    yield from _hazards("HI.W HU.W SS.W TI.W TR.W TY.W", automatic=True, default_minutes=480, **_TONED)
    yield from _hazards("HI.A HU.A SS.A TI.A TR.A TY.A HU.S TY.S", default_minutes=480, **_TONED)
    yield from _hazards("CF.W", **_TONED)
    yield from _hazards("HF.W SR.W", **_INTERRUPTS)
    # A tsunami's headline names its coast, and what to do must follow at once.
    yield from _hazards("TS.W", automatic=True, area_list=False, **_TONED)
    yield from _hazards("TS.A", area_list=False, **_TONED)
    yield from _hazards("TS.Y", area_list=False, **_INTERRUPTS)
    yield from _hazards("BH.S CF.A CF.S CF.Y LS.A LS.S LS.W LS.Y RP.S SU.W SU.Y")
    yield from _hazards(
        "BW.Y GL.A GL.W HF.A LO.Y MA.S MF.Y MH.W MH.Y MS.Y RB.Y SC.Y SE.A SE.W SI.Y SR.A SW.Y"
    )
    yield from _hazards("UP.A UP.W UP.Y GL.F MA.F")


def _emergencies() -> Iterator[Entry]:
    # Other agencies write these, and do not always say where.
    relayed: dict[str, Any] = {"stands_alone": True, "area_list": True}
    soon: dict[str, Any] = {"release_minutes": 2}
    yield from _products("CDW CEM EQW EVI HMW LEW NUW RHW SPW", **relayed, **soon, **_TONED)
    yield from _products("FRW", automatic=True, **relayed, **_TONED)
    yield from _products("LAE TOE", **relayed, **soon, **_SAME_ALONE)
    yield from _products("BLU CAE MEP", stands_alone=True, **soon, **_SAME_ALONE)
    yield from _products("ADR", stands_alone=True, **_SAME_ALONE)
    yield from _products("AVW VOW", overview=True, **soon, **_INTERRUPTS)
    yield from _products("AVA", overview=True)


def _without_vtec() -> Iterator[Entry]:
    # Warnings that have lost their VTEC, or are translations, which carry none.
    stray: dict[str, Any] = {"stands_alone": True, "default_minutes": 30}
    yield from _products("TOR SVR SMW EWW", repeat_line=True, **stray, **_TONED)
    yield from _products("SQW DSW", **stray, **_TONED)
    yield from _products("FFW", stands_alone=True, automatic=True, default_minutes=180, **_TONED)
    yield from _products("SVS MWS", **stray, **_INTERRUPTS)
    yield from _products(
        "FFS", stands_alone=True, automatic=True, default_minutes=120, periodicity_minutes=10
    )
    yield from _products("FLS", stands_alone=True)
    yield from _products("FLW", stands_alone=True, **_INTERRUPTS)
    yield from _products("FFA NPW", automatic=True, area_list=True, **_INTERRUPTS)
    yield from _products("RFW", automatic=True, area_list=True)
    yield from _products("WSW", area_list=True, **_INTERRUPTS)
    yield from _products("CFW MWW", area_list=True)

    yield from _products("HLS", default_minutes=480, **_TONED)
    yield from _products("TCP TCU TIB TSU TWO")
    yield from _products("CWF GLF NSH OFF", is_forecast=True, area_list=True, ignore_vtec=True)
    yield from _products("FWF SAF SMF ZFP", is_forecast=True, area_list=True)
    # A transmitter's forecast zones need not include its beaches.
    yield from _products("SRF", area_list=True)
    yield from _products("NOW", automatic=True, area_list=True, issue_time=True, default_minutes=60)
    yield from _products(
        "SPS", automatic=True, area_list=True, issue_time=True, stands_alone=True, default_minutes=120
    )
    yield from _products("HWO", automatic=True, periodicity_minutes=15, default_minutes=240)
    yield from _products("RWS", automatic=True)
    # With no MRD, any station's report replaces another's, so that a transmitter has one of each.
    report: dict[str, Any] = {"automatic": True, "use_mrd": False, "always_default_expiry": True}
    yield from _products("RWR", nnn="HWR", follow_up_nnn="HWR", default_minutes=90, **report)
    yield from _products("CLI", default_minutes=900, **report)
    yield from _products("PNS", stands_alone=True, default_minutes=120)
    yield from _products("EQR RER", stands_alone=True)
    yield from _products("LKE", periodicity_minutes=10, default_minutes=120)
    yield from _products("AQA", nnn="AQI", follow_up_nnn="AQI", area_list=True)
    yield from _products("CCF", nnn="TVL", follow_up_nnn="TVL")
    # In these, && parts one place or table from the next.
    yield from _products("REC RVA RVD RVS", supplement=True)
    yield from _products("AQI ESF RFD RTP SFP SFT")
