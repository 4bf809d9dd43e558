"""What a forecaster should be told about a product, whatever messages it gives."""

from formatter.planning.apply_vtec import Tracker
from formatter.planning.coverage import coverage, uses_fire_zones
from formatter.planning.planning_run import PlanningRun
from formatter.planning.trace import Cause
from formatter.products import Product, Segment
from formatter.products.ugc import is_statewide
from formatter.wording.product_text import MAX_CHARACTERS
from formatter.wording.speech.rule import capitalized

# In characters, over all of a product's messages. It takes about three seconds.
MOST_WORK = 6_000_000
_WORK_OF_A_MESSAGE = 2000
_WORK_OF_READING = 5  # times a segment's size, once for all its messages


def is_too_large(product: Product, run: PlanningRun) -> bool:
    """Return whether a product would hold up its office for seconds, and if so report that."""
    config, fire = run.config, uses_fire_zones(product)
    served = [coverage(transmitter, config.areas) for transmitter in config.transmitters]
    shared, work = min(len(product.overview.body), MAX_CHARACTERS), 0
    for segment in product.segments:
        messages = sum(any(each.serves(area, fire=fire) for area in segment.areas) for each in served)
        size = min(len(segment.text), MAX_CHARACTERS) + shared
        work += messages * (size + _WORK_OF_A_MESSAGE * max(1, len(segment.vtec)))
        work += _WORK_OF_READING * size if messages else 0
    if work > MOST_WORK:
        cause = f"it is too large to air: its {len(product.segments):,} segments would give too many messages"
        run.skip(cause)
        run.alarm(Cause.SEGMENT_FAILED, f"{capitalized(cause)}.")
    return work > MOST_WORK


def inspect(product: Product, run: PlanningRun) -> None:
    for warning in product.warnings:
        run.note(warning)
    if not run.config.transmitters:
        run.skip("the office has no transmitters")
    if product.is_test:
        run.note("a test product: untoned, and held for approval")
        run.alarm(Cause.TEST, "It is a test product.")
    if product.cap and (others := ", ".join(product.cap.other_events)):
        run.note(f"only its first event is read, and not {others}")
        run.alarm(Cause.SEGMENT_FAILED, f"Only its first event airs, and not its part for {others}.")
    of_segments = (warning for warning in product.warnings if warning.startswith("segment"))
    garbled = [warning for warning in of_segments if "VTEC" in warning or ("UGC" in warning and product.vtec)]
    if garbled:
        run.alarm(Cause.GARBLED, f"Its codes are damaged: {'; '.join(garbled)}.")


def check_coverage(product: Product, tracker: Tracker, run: PlanningRun) -> None:
    """Track the office's own events where no transmitter serves them, and report such a new warning."""
    config = run.config
    issuer = config.areas.office(product.office)
    if not issuer or issuer.id != config.id or product.is_test or product.is_notice or not config.whole_area:
        return
    served = [coverage(transmitter, config.areas) for transmitter in config.transmitters]
    for segment in (each for each in product.segments if each.vtec):
        doubtful = set(segment.areas).difference(*(transmitter.core for transmitter in config.transmitters))
        unserved = sorted(
            area
            for area in doubtful
            if not is_statewide(area) and not any(each.serves(area, fire=tracker.fire) for each in served)
        )
        if unserved:
            tracker.record_unserved(segment, unserved)
            _report_unserved(segment, unserved, tracker.fire, run)


def _report_unserved(segment: Segment, unserved: list[str], fire: bool, run: PlanningRun) -> None:
    warnings = [vtec.event for vtec in segment.vtec if vtec.action.starts and vtec.significance == "W"]
    if not warnings:
        return
    run.note(f"no transmitter of this office serves {' '.join(unserved)}", segment=segment.number)
    if unknown := [area for area in unserved if not run.config.areas.area(area, fire=fire)]:
        run.alarm(Cause.UNCOVERED, f"{warnings[0]} names areas that are not known: {' '.join(unknown)}.")
    elif len(unserved) == len(segment.areas):
        run.alarm(
            Cause.UNCOVERED, f"No transmitter of this office serves {warnings[0]} ({' '.join(unserved)})."
        )
