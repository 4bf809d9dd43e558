"""The kinds of file that can be imported."""

import gzip
import io
import re
import zlib
from dataclasses import dataclass
from enum import StrEnum

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.files.coverage_file import MAX_COVERAGE_BYTES, read_coverage_file
from broadcast.configuration.files.fetching import fetch_coverage_list, fetch_zone_file
from broadcast.configuration.files.import_result import ImportResult
from broadcast.configuration.files.office_file import read_office_file
from broadcast.configuration.files.product_cfg import read_product_cfg
from broadcast.configuration.files.site_import import read_site_database
from broadcast.configuration.files.word_file import read_refused_word_file, read_word_file
from broadcast.configuration.files.zone_file import read_zone_file
from broadcast.configuration.snapshot import Snapshot
from broadcast.monitoring.isolation import run_within
from formatter.config.checks import KEY
from formatter.crs import Language
from formatter.products.heading import WMO_HEADING
from formatter.text_files import MAX_BYTES, UnreadableError, read_text

_GZIP_MARK = b"\x1f\x8b"
_FETCH_SECONDS = 90


class Layout(StrEnum):
    OFFICE = "office"
    PRODUCT_CFG = "product-cfg"
    WORDS = "words"
    PRONUNCIATIONS = "pronunciations"
    ZONES = "zones"
    COVERAGE = "coverage"
    ASC = "asc"
    REFUSED_WORDS = "refused-words"


LAYOUT_NAMES = {
    Layout.OFFICE: "an office file, exported from nwrweb",
    Layout.PRODUCT_CFG: "NWRWAVES' product.cfg",
    Layout.WORDS: "a word file, for the word list",
    Layout.PRONUNCIATIONS: "a word file, for the pronunciations",
    Layout.ZONES: "the NWS zone correlation file (bpDDmmYY.dbx)",
    Layout.COVERAGE: "the NWS county coverage list (CCL.js, or as a table)",
    Layout.ASC: "the CRS or BMH site database (.ASC)",
    Layout.REFUSED_WORDS: "BMH's list of unacceptable words",
}
_READERS = {
    Layout.OFFICE: read_office_file,
    Layout.PRODUCT_CFG: read_product_cfg,
    Layout.ZONES: read_zone_file,
    Layout.COVERAGE: read_coverage_file,
    Layout.ASC: read_site_database,
}
_FETCHERS = {Layout.ZONES: fetch_zone_file, Layout.COVERAGE: fetch_coverage_list}
# Nearly any line reads as an entry of a list of words, so other files are told by a line that only they have.
_TELLING_LINES = {
    LAYOUT_NAMES[Layout.OFFICE]: r"^\W{0,4}format\W? ?: ?\W?\d",
    LAYOUT_NAMES[Layout.PRODUCT_CFG]: rf'^\W{{0,2}}(?:{KEY.pattern}) ?[^\w\n].{{0,300}}[,;|\t" ][ASN]{{9}}\b',
    LAYOUT_NAMES[Layout.ZONES]: r"^\W{0,2}[A-Z]{2}\W{1,4}\d{1,3}\W{1,4}[A-Z]{3}.{1,100}\W[A-Z]{2}\d{3}\W",
    LAYOUT_NAMES[Layout.COVERAGE]: r"\bCALLSIGN(?:\[\d|\W.{0,100}\bWFO\b)",
    LAYOUT_NAMES[Layout.ASC]: r"^:BLOCK[ \t]",
    "a weather product": WMO_HEADING.pattern,
}


@dataclass(frozen=True)
class Importer:
    layout: Layout
    language: Language = Language.ENGLISH  # these two are for word files
    separator: str = ""

    @property
    def limit(self) -> int:
        """The most bytes that the file may have."""
        return MAX_COVERAGE_BYTES if self.layout is Layout.COVERAGE else MAX_BYTES

    def fetch(self) -> tuple[str, bytes]:
        """Return the name and content of the current file at the National Weather Service."""
        if self.layout not in _FETCHERS:
            raise UnreadableError("only the coverage list and the zone file can be fetched")
        try:
            return run_within(_FETCH_SECONDS, _FETCHERS[self.layout])
        except TimeoutError as error:
            raise UnreadableError(f"the download was given up: {error}") from None

    def read(self, data: bytes, snapshot: Snapshot) -> ImportResult:
        """Raises `UnreadableError`, with one cause on each line."""
        text = read_text(self._unpacked(data), self.limit)
        if self.layout in _READERS:
            return _READERS[self.layout](text, snapshot)
        for name, line in _TELLING_LINES.items():
            if re.search(line, text, re.MULTILINE):
                raise UnreadableError(f"it looks like {name}, and not a list of words")
        if self.layout is Layout.REFUSED_WORDS:
            return read_refused_word_file(text, snapshot, self.language)
        kind = ItemKind.WORD if self.layout is Layout.WORDS else ItemKind.PRONUNCIATION
        return read_word_file(text, snapshot, kind, self.language, self.separator)

    def _unpacked(self, data: bytes) -> bytes:
        if not data.startswith(_GZIP_MARK):
            return data
        try:
            return gzip.GzipFile(fileobj=io.BytesIO(data)).read(self.limit + 1)
        except (OSError, EOFError, zlib.error):
            raise UnreadableError("it is a damaged gzip file") from None
