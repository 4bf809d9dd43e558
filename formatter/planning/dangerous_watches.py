"""Says so when a watch is a particularly dangerous situation.

Only the Storm Prediction Center's SEL tells that. It may come before or after the watch's counties.
"""

from dataclasses import replace
from datetime import timedelta

from formatter.planning.bulletins import Bulletin, Kind, MessageState
from formatter.planning.derived_messages import again
from formatter.planning.planning_run import PlanningRun
from formatter.planning.replacement import supplant
from formatter.planning.state import DangerousWatch
from formatter.products import Product
from formatter.watch_boxes import read_watch
from formatter.wording.phrases import PHRASES

LONGEST_WATCH = timedelta(days=1)


def dangerous_watch(product: Product) -> DangerousWatch | None:
    watch = read_watch(product) if product.category == "SEL" else None
    if not watch or not watch.is_dangerous or watch.cancelled or product.is_test:
        return None
    return DangerousWatch(watch.hazard, watch.number, product.issued + LONGEST_WATCH)


def mark_dangerous(watch: DangerousWatch, run: PlanningRun) -> None:
    """Remember the watch, and reword its messages. Those on the air go out again without tones."""
    run.dangerous_watches.append(watch)
    run.skip(f"watch {watch.number} is a particularly dangerous situation, and its messages say so")
    ending = f".{watch.hazard}.{watch.number:04}"
    for transmitter in run.config.transmitters:
        for old in run.standing(transmitter.label, MessageState.PENDING, MessageState.LIVE):
            is_its = any(claim.event.endswith(ending) and not claim.ended for claim in old.claims)
            says_so = PHRASES[old.crs.language].dangerous_watch in old.crs.text
            if not is_its or says_so or old.kind is Kind.SUMMARY:
                continue
            if old.standing is MessageState.PENDING:
                run.update(_saying_so(old))
            else:
                supplant(old, run.enter(_saying_so(again(old, Kind.RESENT, run))), run)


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
