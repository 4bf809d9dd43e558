"""`TextProduct`, the handler of an ordinary product. The handlers of other kinds override parts of it."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from formatter.config import ProductOptions, TransmitterConfig
from formatter.observations.observation import Observation
from formatter.planning.alerts import alert_keys
from formatter.planning.bulletins import Bulletin
from formatter.planning.corrections import Correction, Originals
from formatter.planning.coverage import state_of
from formatter.planning.planning_run import LastWord, PlanningRun
from formatter.planning.topics import Topic
from formatter.planning.trace import Cause
from formatter.products import Action, Product
from formatter.wording.grammar import capitalized
from formatter.wording.product_text import MAX_CHARACTERS

# In characters, over all of a product's messages. It takes about three seconds.
MOST_WORK = 6_000_000
_WORK_OF_A_MESSAGE = 2000
_WORK_OF_READING = 5  # times a segment's size, once for all its messages


class TextProduct:
    """A product as it is planned, with the answer to each question that depends on its kind."""

    originals_type = Originals
    may_tone = True
    yields_to_text = False  # whether a text product of the same minute says an event better

    def __init__(self, product: Product, correction: Correction | None, run: PlanningRun) -> None:
        self.product, self.run, self._correction = product, run, correction
        self.alerts = alert_keys(product)
        self.tone_again = bool(correction and correction.tone_again)
        run.products.add(product.fingerprint)

    def admit(self, transmitters: Sequence[TransmitterConfig]) -> bool:
        """Return whether the product goes on to give messages, and report what is wrong with it."""
        product, run = self.product, self.run
        if _work(product, run) > MOST_WORK:
            count = len(product.segments)
            reason = f"it is too large to air: its {count:,} segments would give too many messages"
            run.skip(reason)
            run.alarm(Cause.SEGMENT_FAILED, f"{capitalized(reason)}.")
            return False
        for warning in product.warnings:
            run.note(warning)
        if not run.config.transmitters:
            run.skip("the office has no transmitters")
        if product.is_test:
            run.note("a test product: untoned, and held for approval")
            run.alarm(Cause.TEST, "It is a test product.")
        of_segments = (warning for warning in product.warnings if warning.startswith("segment"))
        if garbled := [each for each in of_segments if "VTEC" in each or ("UGC" in each and product.vtec)]:
            run.alarm(Cause.GARBLED, f"Its codes are damaged: {'; '.join(garbled)}.")
        return True

    def find_originals(self) -> Originals:
        """Find the alerts that it corrects. A forecaster's correction is from here on headed as one."""
        originals = self.originals_type(self.product, self.alerts, self._correction, self.run)
        self.product = originals.product
        return originals

    @cached_property
    def state(self) -> str:
        """The state for the ending of its PILs."""
        return state_of((area for each in self.product.segments for area in each.areas), self.run.config)

    @cached_property
    def is_alert(self) -> bool:
        """Whether someone must be told if it does not air."""
        return "EAS ACTIVATION REQUESTED" in self.product.text.upper()

    def options(self, transmitter: TransmitterConfig) -> ProductOptions | None:
        """Return the options for its segments without VTEC."""
        return self.run.config.options(self.run.config.product_key(self.product.awips_id), transmitter)

    def own_key(self, options: ProductOptions) -> str:
        """Return what sets it apart from the next product of its name, or nothing if that replaces it."""
        return self.product.fingerprint[:12] if options.stands_alone else ""

    def areas_in_need(self, topic: Topic, last_word: LastWord) -> tuple[str, ...]:
        """Return the areas of a topic without VTEC that have nothing better from another source."""
        return topic.areas

    def is_newer(self, message: Bulletin, subject: str) -> bool:
        """Return whether a message that already claims its subject makes it late."""
        return message.issued > self.run.issued(self.product)

    def action_and_quiet_areas(
        self, areas: tuple[str, ...], earlier: Mapping[str, Bulletin], last_word: LastWord
    ) -> tuple[Action, set[str]]:
        """Return its action without VTEC, and the areas that have had it. It replaces `earlier`, by area."""
        if not self.product.is_correction:
            issued = self.run.issued(self.product)
            return Action.NEW, {area for area, old in earlier.items() if old.issued == issued}
        if all(area in earlier for area in areas) and not self.tone_again:
            return Action.COR, set()
        return Action.NEW, set(earlier)

    def observations(self, topic: Topic) -> tuple[Observation, ...]:
        """Return the stations' reports that the topic's transmitter reads, in order."""
        return ()


def _work(product: Product, run: PlanningRun) -> int:
    """Estimate how long a product would hold up its office, in the units of `MOST_WORK`."""
    fire, served = product.uses_fire_zones, [run.coverage(each) for each in run.config.transmitters]
    shared, work = min(len(product.overview.body), MAX_CHARACTERS), 0
    for segment in product.segments:
        messages = sum(any(each.serves(area, fire=fire) for area in segment.areas) for each in served)
        size = min(len(segment.text), MAX_CHARACTERS) + shared
        work += messages * (size + _WORK_OF_A_MESSAGE * max(1, len(segment.vtec)))
        work += _WORK_OF_READING * size if messages else 0
    return work
