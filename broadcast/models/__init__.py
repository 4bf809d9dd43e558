"""The database. Every row belongs to an office."""

from broadcast.models.alerts import Alert
from broadcast.models.configuration import (
    MessageType,
    ProductConfig,
    Pronunciation,
    RefusedWord,
    Suite,
    Transmitter,
    Word,
)
from broadcast.models.crs_files import CrsFile
from broadcast.models.delivery import Destination
from broadcast.models.events import Event
from broadcast.models.feeds import Feed
from broadcast.models.history import Revision
from broadcast.models.memberships import Membership, Role
from broadcast.models.messages import Message, Recording
from broadcast.models.monitoring import AuditEntry, Banner, BannerType, Heartbeat, Level
from broadcast.models.offices import Office, OfficeCounters
from broadcast.models.playout import Airing, AirState, Lease, WaitCount
from broadcast.models.products import Priority, Product
from broadcast.models.recipients import Recipient
from broadcast.models.tokens import Token

# Released names, which other programs may use.
Tally = OfficeCounters
Trouble = BannerType

__all__ = [
    "AirState",
    "Airing",
    "Alert",
    "AuditEntry",
    "Banner",
    "BannerType",
    "CrsFile",
    "Destination",
    "Event",
    "Feed",
    "Heartbeat",
    "Lease",
    "Level",
    "Membership",
    "Message",
    "MessageType",
    "Office",
    "OfficeCounters",
    "Priority",
    "Product",
    "ProductConfig",
    "Pronunciation",
    "Recipient",
    "Recording",
    "RefusedWord",
    "Revision",
    "Role",
    "Suite",
    "Tally",
    "Token",
    "Transmitter",
    "Trouble",
    "WaitCount",
    "Word",
]
