"""The handler of the Storm Prediction Center's text of a watch.

Only that tells of a particularly dangerous situation. It may come before or after the watch's counties.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from formatter.config import TransmitterConfig
from formatter.planning.bulletins import Bulletin, Kind, MessageState
from formatter.planning.derived_messages import again
from formatter.planning.replacement import send_in_place
from formatter.planning.state import DangerousWatch
from formatter.planning.text_products import TextProduct
from formatter.products import Product
from formatter.watch_boxes import read_watch
from formatter.wording.phrases import PHRASES

WATCH_TEXT = "SEL"
LONGEST_WATCH = timedelta(days=1)


def dangerous_watch(product: Product) -> DangerousWatch | None:
    watch = read_watch(product) if product.category == WATCH_TEXT else None
    if not watch or not watch.is_dangerous or watch.cancelled or product.is_test:
        return None
    return DangerousWatch(watch.hazard, watch.number, product.issued + LONGEST_WATCH)


class WatchText(TextProduct):
    def admit(self, transmitters: Sequence[TransmitterConfig]) -> bool:
        """Remember a dangerous watch, and reword its messages. Those on the air go out again untoned."""
        run, watch = self.run, dangerous_watch(self.product)
        if not watch:
            return super().admit(transmitters)
        run.dangerous_watches.append(watch)
        run.skip(f"watch {watch.number} is a particularly dangerous situation, and its messages say so")
        for label in run.config.labels:
            for old in run.messages(label, MessageState.PENDING, MessageState.LIVE):
                in_force = {(claim.hazard, claim.etn) for claim in old.claims if not claim.ended}
                says_so = PHRASES[old.crs.language].dangerous_watch in old.crs.text
                if says_so or (watch.hazard, watch.number) not in in_force:
                    continue
                if old.standing is MessageState.PENDING:
                    run.update(_saying_so(old))
                else:
                    send_in_place(old, _saying_so(again(old, Kind.RESENT, run)), run)
        return False


def _saying_so(bulletin: Bulletin) -> Bulletin:
    def reworded(text: str) -> str:
        first, gap, rest = text.partition("\n\n")
        return text and f"{first}\n\n{PHRASES[bulletin.crs.language].dangerous_watch}{gap}{rest}"

    crs = replace(bulletin.crs, text=reworded(bulletin.crs.text))
    return replace(
        bulletin,
        crs=crs,
        shared_text=reworded(bulletin.shared_text),
        alert_text=reworded(bulletin.alert_text),
    )
