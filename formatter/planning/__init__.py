"""Decides what each transmitter says, from the state of the office and the time, and changes no state."""

from formatter.planning.bulletins import Bulletin, Claim, Kind, MessageState, OwedTones
from formatter.planning.events import AreaState, TrackedEvent
from formatter.planning.planner import approve, plan, refresh, send, withdraw, withdraw_again
from formatter.planning.state import Plan, State
from formatter.planning.trace import Alarm, Cause, Note

Standing = MessageState  # its earlier name, which other programs may use

__all__ = [
    "Alarm",
    "AreaState",
    "Bulletin",
    "Cause",
    "Claim",
    "Kind",
    "MessageState",
    "Note",
    "OwedTones",
    "Plan",
    "Standing",
    "State",
    "TrackedEvent",
    "approve",
    "plan",
    "refresh",
    "send",
    "withdraw",
    "withdraw_again",
]
