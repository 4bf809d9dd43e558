"""A model of the Broadcast Message Handler, after its public source of 2018. It shares no code with ours.

It follows `InputMessageParser`, `TransmissionValidator`, `InputMessageValidator`, `UnacceptableWordFilter`,
`MessageTransformer` and `ReplacementManager`, and the folder scan of `bmh-validate.xml`.
"""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

FILE = re.compile(
    r"\x1baT_(?P<language>ENG|SPA)(?P<pil>[A-Z\d]{8}[A-Z\d ])\d{10}(?P<effective>\d{10})(?:\d{8}| {8})"
    r"(?:(?P<mrd>\d{3})(?:R(?P<replaces>(?:\d{3}){1,20}))?)?"
    r"(?P<storage>[AICX]).[C ](?P<interrupt>[I ])(?P<tone>[AN ])(?P<areas>[-A-Z\d]*)c(?P<expires>\d{10})"
    r"(?P<text>.*)\x1bb\n",
    re.DOTALL,
)
ILLEGAL_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
LARGEST_FILE = 100 * 1024
LONGEST_NAME = 40
NEVER = "9999999999"


class Dropped(Exception):
    """BMH deletes the file, and tells the sender nothing."""


@dataclass(frozen=True, eq=False)
class Heard:
    language: str
    pil: str
    effective: str
    mrd: int | None
    replaces: tuple[int, ...]
    active: bool
    interrupt: bool
    tone: str
    area_codes: str
    expires: datetime | None
    text: str

    @classmethod
    def of(cls, file):
        if not (fields := FILE.fullmatch(file)):
            raise Dropped("it does not parse")
        expires = fields["expires"]
        return cls(
            language=fields["language"],
            pil=fields["pil"].rstrip(),
            effective=fields["effective"],
            mrd=int(fields["mrd"]) if fields["mrd"] else None,
            replaces=tuple(map(int, re.findall("...", fields["replaces"] or ""))),
            active=fields["storage"] != "I",
            interrupt=fields["interrupt"] == "I",
            tone=fields["tone"],
            area_codes=fields["areas"],
            expires=None
            if expires == NEVER
            else datetime.strptime(expires, "%y%m%d%H%M").replace(tzinfo=UTC),
            text=fields["text"].strip(),
        )

    @property
    def areas(self):
        return frozenset(filter(None, self.area_codes.split("-")))

    @property
    def nnn(self):
        return self.pil[3:6]

    @property
    def transmitter(self):
        """In an office whose types each belong to one transmitter."""
        return self.pil[6:]

    @property
    def toned(self):
        return self.tone != "N"

    @property
    def is_remover(self):
        return "has been withdrawn" in self.text or "ha sido retirado" in self.text

    def ends(self, old):
        """R reaches across the whole office, and as far as the message itself."""
        is_identical = old is not self and (self.pil, self.area_codes, self.mrd) == (
            old.pil,
            old.area_codes,
            old.mrd,
        )
        is_replaceable = self.active and old.active and old.expires and self.language == old.language
        return is_replaceable and (is_identical or old.mrd in self.replaces)

    def repeats(self, old):
        fields = ("pil", "effective", "expires", "mrd", "text")
        return all(getattr(self, name) == getattr(old, name) for name in fields) and self.areas <= old.areas


class Bmh:
    def __init__(self, programs=None, areas=None, words=()):
        """`programs` has each transmitter's PILs, and `areas` its areas. Without them it takes every type."""
        self.programs, self.areas = programs, areas
        self.unacceptable = re.compile(rf"\b({'|'.join(words)})\b" if words else "$^", re.IGNORECASE)
        self.received, self.dropped = [], []
        self._held = []

    def receive(self, file, now):
        """Read one file, and give its message, or None if BMH drops it."""
        try:
            new = self._validated(file, now)
        except Dropped as reason:
            self.dropped.append(str(reason))
            return None
        self._held = [each for each in (*self._unexpired(now), new) if not new.ends(each)]
        self.received.append(new)
        return new

    def collect(self, folder, now, order=list):
        """One scan: read and delete all that is in the folder, in whatever order `order` puts it."""
        for path in order(sorted(path for path in folder.iterdir() if not path.name.startswith("."))):
            if len(path.name) > LONGEST_NAME:
                self.dropped.append("its name is too long")
            else:
                self.receive(path.read_bytes().decode(), now)
            path.unlink()

    def live(self, now, transmitter=None):
        playing = (message for message in self._unexpired(now) if message.active)
        return [message for message in playing if not transmitter or transmitter in self.route(message)]

    def route(self, message):
        """The transmitters that serve one of its areas and have its type in a suite."""
        if self.programs is None:
            return {message.transmitter}
        serving = (label for label, areas in self.areas.items() if message.areas & set(areas))
        return {label for label in serving if message.pil in self.programs[label]}

    def _unexpired(self, now):
        return [message for message in self._held if not message.expires or message.expires > now]

    def _validated(self, file, now):
        if len(file) > LARGEST_FILE:
            raise Dropped("it is too large")
        new = Heard.of(file)
        for is_so, reason in (
            (new.expires and new.expires <= now, "it has expired"),
            (any(map(new.repeats, self._held)), "it is a duplicate"),
            (not self.route(new), "no transmitter has its type and areas"),
            (self.unacceptable.search(new.text), "it has an unacceptable word"),
            (not new.text, "it has no text"),
            (ILLEGAL_IN_XML.search(new.text), "it cannot be put in XML"),
        ):
            if is_so:
                raise Dropped(reason)
        return new
