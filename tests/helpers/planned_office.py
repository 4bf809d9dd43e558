"""An office without a database: planning on one side, a model of BMH on the other."""

from dataclasses import replace

from formatter import planning
from formatter.config import OfficeConfig, Signals, SummaryOptions, TransmitterConfig
from formatter.defaults import default_products
from formatter.planning import MessageState, State
from formatter.products import Action, decode
from tests.helpers.bmh import Bmh, Heard
from tests.helpers.product_writer import BOURBON, CHRISTIAN, GREENE, START, TANEY, WEBSTER, at

STARTS = (Action.NEW, Action.EXA, Action.EXB)
TONED = {"core": Signals(alert=STARTS, interrupt=STARTS), "fringe": Signals(alert=STARTS, interrupt=STARTS)}


def transmitter(label="SGF", core=(GREENE, CHRISTIAN, WEBSTER, TANEY, BOURBON), fringe=(), **settings):
    usual = {"time_zones": ("America/Chicago",), "summary": SummaryOptions(enabled=False)}
    return TransmitterConfig(label=label, core=frozenset(core), fringe=frozenset(fringe), **usual | settings)


def options(key, **changes):
    return replace(default_products()[key], **changes)


class Office:
    """Each action returns the files that it sent, as BMH read them."""

    def __init__(self, *transmitters, products=None, bmh=None, **settings):
        self.config = OfficeConfig(
            id="SGF",
            node="STL",
            transmitters=transmitters or (transmitter(),),
            products=dict(default_products()),
            **settings,
        )
        for key, changes in (products or {}).items():
            self.configure(key, **changes)
        self.state = State()
        self.bmh = bmh or Bmh()
        self.now = START
        self.plan = None

    def configure(self, key, **changes):
        self.config = replace(self.config, products={**self.config.products, key: options(key, **changes)})

    def receive(self, text, now=None, **options):
        """It arrives when it was issued, or at once if the clock is past that."""
        product = decode(text, self.now)
        self.now = max(self.now, product.issued) if now is None else at(now)
        return self._carry_out(planning.plan(product, self.config, self.state, self.now, **options))

    def approve(self, *bulletins):
        return self._decide(planning.approve, bulletins or self.pending)

    def hold(self, *bulletins):
        return self._decide(planning.hold, bulletins or self.pending)

    def reject(self, *bulletins):
        return self._decide(planning.reject, bulletins or self.pending)

    def withdraw(self, *bulletins):
        return self._decide(planning.withdraw, bulletins or self.live)

    def withdraw_again(self, *bulletins):
        return self._carry_out(planning.withdraw_again(bulletins, self.config, self.state, self.now))

    def send(self, *drafts):
        return self._carry_out(planning.send(drafts, self.config, self.state, self.now))

    def wait_until(self, time):
        self.now = at(time)
        return self._carry_out(planning.refresh(self.config, self.state, self.now))

    def leave_free(self, *mrds):
        self.state = replace(self.state, taken_mrds=frozenset(range(1000)) - set(mrds))

    @property
    def pending(self):
        return self._standing(MessageState.PENDING)

    @property
    def live(self):
        return self._standing(MessageState.LIVE)

    @property
    def on_air(self):
        return [message for message in self.bmh.live(self.now) if not message.is_remover]

    @property
    def banners(self):
        return {alarm.cause for alarm in self.plan.alarms}

    def hears(self, area):
        return [message for message in self.on_air if area in message.areas]

    def _decide(self, action, bulletins):
        return self._carry_out(action(bulletins, self.config, self.state, self.now, by="Ana"))

    def _standing(self, standing):
        return [b for b in self.state.bulletins if b.standing is standing and not b.crs.expired(self.now)]

    def _carry_out(self, plan):
        self.plan = plan
        state = self.state.after(plan, self.now)
        # Like the application, keep nothing of a replaced message but its MRD, and that only for a while.
        gone = [b for b in state.bulletins if b.standing in (MessageState.REPLACED, MessageState.SUPERSEDED)]
        self.state = replace(
            state,
            bulletins=tuple(bulletin for bulletin in state.bulletins if bulletin not in gone),
            resting_mrds=frozenset(bulletin.crs.mrd for bulletin in gone) - {None},
        )
        return [self._deliver(bulletin.for_bmh.written()) for bulletin in self.files_of(plan)]

    def files_of(self, plan):
        return plan.files

    def _deliver(self, file):
        before = self.bmh.live(self.now)
        new = self.bmh.receive(file, self.now)
        if not new:
            # Without an MRD, a resent segment is the very file that BMH is already playing.
            is_playing = "duplicate" in self.bmh.dropped[-1] and Heard.of(file).mrd is None
            assert is_playing or self.config.message_types, f"BMH dropped a file: {self.bmh.dropped[-1]}"
            return Heard.of(file)
        live = self.bmh.live(self.now)
        ended = [old for old in before if old not in live]
        is_own = self.bmh.programs or all(old.transmitter == new.transmitter for old in ended)
        assert is_own, "it silenced another transmitter"
        mrds = [message.mrd for message in live if message.mrd is not None]
        assert len(mrds) == len(set(mrds)), "two live messages share an MRD"
        return new
