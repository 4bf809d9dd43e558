"""What a forecaster should be told about a product, whatever messages it gives."""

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
    of_segments = (warning for warning in product.warnings if warning.startswith("segment"))
    garbled = [warning for warning in of_segments if "VTEC" in warning or ("UGC" in warning and product.vtec)]
    if garbled:
        run.alarm(Cause.GARBLED, f"Its codes are damaged: {'; '.join(garbled)}.")
    issuer = run.config.areas.office(product.office)
    if issuer and issuer.id == run.config.id and not product.is_test:
        fire = uses_fire_zones(product)
        for segment in product.segments:
            _check_coverage(segment, fire, run)


def _check_coverage(segment: Segment, fire: bool, run: PlanningRun) -> None:
    """Raise an alarm if the office's own new warning does not reach all its areas."""
    warnings = [vtec.event for vtec in segment.vtec if vtec.action.starts and vtec.significance == "W"]
    if not warnings:
        return
    config = run.config
    served = [coverage(transmitter, config.areas) for transmitter in config.transmitters]
    doubtful = set(segment.areas).difference(*(transmitter.core for transmitter in config.transmitters))
    unserved = sorted(
        a for a in doubtful if not is_statewide(a) and not any(c.serves(a, fire=fire) for c in served)
    )
    unknown = [area for area in unserved if not config.areas.area(area, fire=fire)]
    if unserved:
        run.note(f"no transmitter of this office serves {' '.join(unserved)}", segment=segment.number)
    if unknown:
        run.alarm(Cause.UNCOVERED, f"{warnings[0]} names areas that are not known: {' '.join(unknown)}.")
    elif unserved and len(unserved) == len(segment.areas):
        run.alarm(
            Cause.UNCOVERED, f"No transmitter of this office serves {warnings[0]} ({' '.join(unserved)})."
        )
