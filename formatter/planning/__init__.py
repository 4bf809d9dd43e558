"""Decides what each transmitter says, from the state of the office and the time, and changes no state."""

from formatter.planning.alerts import Approval, Decision, Edit, TrackedAlert, alert_keys
from formatter.planning.bulletins import Bulletin, Claim, Kind, MessageState, OwedTones, UnheardTones
from formatter.planning.corrections import Correction
from formatter.planning.events import AreaState, TrackedEvent
from formatter.planning.forecaster_actions import approve, edit, hold, reject, withdraw
from formatter.planning.planner import plan, refresh, send, withdraw_again
from formatter.planning.state import Plan, State
from formatter.planning.taking_up import Received, suspend, take_up
from formatter.planning.trace import Alarm, Cause, Note

Standing = MessageState  # its earlier name, which other programs may use

__all__ = [
    "Alarm",
    "Approval",
    "AreaState",
    "Bulletin",
    "Cause",
    "Claim",
    "Correction",
    "Decision",
    "Edit",
    "Kind",
    "MessageState",
    "Note",
    "OwedTones",
    "Plan",
    "Received",
    "Standing",
    "State",
    "TrackedAlert",
    "TrackedEvent",
    "UnheardTones",
    "alert_keys",
    "approve",
    "edit",
    "hold",
    "plan",
    "refresh",
    "reject",
    "send",
    "suspend",
    "take_up",
    "withdraw",
    "withdraw_again",
]
