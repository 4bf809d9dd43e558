"""Sends products to a running system while things go wrong, then compares with an undisturbed run."""

import os
import random
import re
import threading
import time
from collections import Counter, defaultdict
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import httpx

from benchmarks.products import Writer
from formatter.offices import default_office, forecast_office
from formatter.planning import State, plan
from formatter.products import decode
from tests.helpers.bmh import Bmh
from tests.helpers.servers import wait_for

PRODUCTS = int(os.environ.get("NWRWEB_DRILL_PRODUCTS", "120"))
SEED = int(os.environ.get("NWRWEB_DRILL_SEED", "1"))
OFFICES = ("SGF", "BOX", "SEW", "TBW")  # far apart, so that each product concerns one

_FIRST_REPORT = 1001  # past 911, which is spoken digit by digit
_REPORT = re.compile(r"report (\d+)")
_EVENT = re.compile(r"TO\.W\.(\d{4}).*?report (\d+)", re.DOTALL)
_SET_UP = """
from broadcast.pipeline.practice_mode import set_mode
from broadcast.configuration.new_office import set_up_office
for office_id in {offices}:
    set_mode(set_up_office(office_id)[0], operational=True, by="drill")
Office.objects.update(plays=False)
token = Token(name="drill", scope="post", every_office=True, requests_a_minute=10**6)
secret = token.new_secret()
token.save()
print(json.dumps(secret))
"""
_PROGRESS = """
from django.db.models import Q
from broadcast.models.crs_files import UNSETTLED
statuses = list(Product.objects.values_list("status", flat=True))
print(json.dumps([statuses, Message.objects.filter(UNSETTLED | Q(awaits_delivery=True)).count()]))
"""


def script(chance):
    """Pairs of office and product. Events overlap, and are followed up, cut back or cancelled."""
    issued = datetime.now(UTC) - timedelta(minutes=3)
    open_events = defaultdict(dict)
    for report in range(_FIRST_REPORT, _FIRST_REPORT + PRODUCTS):
        office_id = chance.choice(OFFICES)
        writer, events = Writer(forecast_office(office_id), issued), open_events[office_id]
        if chance.random() < 0.15:
            yield office_id, writer.outlook(report, chance.sample(writer.counties, 3))
        elif len(events) < 2 or (len(events) < 6 and chance.random() < 0.3):
            events[report] = chance.sample(writer.counties, 3)
            yield office_id, writer.warning(report, report, NEW=events[report])
        else:
            etn = chance.choice(sorted(events))
            cut = chance.choice((0, 0, 1, 3))
            segments = {"CAN": events[etn][:cut], "CON": events[etn][cut:]}
            events[etn] = segments["CON"]
            if not events[etn]:
                del events[etn]
            yield office_id, writer.warning(etn, report, **{k: v for k, v in segments.items() if v})


def final_state(bmh, events):
    """What BMH would play, by transmitter, area and report, and which of those events it had toned."""
    now = datetime.now(UTC)
    playing = set(_told(bmh.live(now)))
    warned = _told(message for message in bmh.live(now) if "is cancelled" not in message.text.lower())
    toned = _told(message for message in bmh.received if message.toned)
    standing, sounded = (
        {(*where, events.get(report)) for *where, report in told} for told in (warned, toned)
    )
    return playing, standing & sounded


def difference(found, expected, bmh):
    """Say how two final states differ, and list the files that BMH read for the transmitters concerned."""
    (playing, toned), (should_play, should_tone) = found, expected
    faults = {
        "left on the air": playing - should_play,
        "lost": should_play - playing,
        "toned needlessly": toned - should_tone,
        "never toned": should_tone - toned,
    }
    lines = [f"{name}: {sorted(places, key=str)}" for name, places in faults.items() if places]
    transmitters = {transmitter for places in faults.values() for transmitter, _, _ in places}
    lines += [
        f"read {each.pil} {each.mrd} replacing {each.replaces}, tone {each.tone}, "
        f"{each.area_codes} reports {_REPORT.findall(each.text)}"
        for each in bmh.received
        if each.transmitter in transmitters
    ]
    return "\n".join(lines)


def _told(messages):
    for message in messages:
        for report in _REPORT.findall(message.text):
            yield from ((message.transmitter, area, int(report)) for area in message.areas)


def undisturbed(office_id, products):
    config, state, now, bmh = default_office(office_id), State(), datetime.now(UTC), Bmh()
    for product in products:
        planned = plan(decode(product.decode(), now), config, state, now)
        state = state.after(planned, now)
        for file in planned.files:
            bmh.receive(file.for_bmh.written(), now)
    return bmh


class Drill:
    def __init__(self, deployment):
        self.deployment = deployment
        self.chance = random.Random(SEED)
        self.products = list(script(self.chance))
        headers = {"Authorization": f"Bearer {deployment.python(_SET_UP.format(offices=OFFICES))}"}
        self._client = httpx.Client(base_url=deployment.url, headers=headers, trust_env=False)
        for office_id in OFFICES:
            # A link that can be swung to a plain file makes the folder unwritable even for root.
            self._ready(office_id).rename(self._ready(office_id).with_name("collected"))
            self._ready(office_id).with_name("blocked").touch()
            self._ready(office_id).symlink_to("collected")
        self._bmhs = {office_id: Bmh() for office_id in OFFICES}
        self._ended = threading.Event()
        self._scanning = threading.Thread(target=self._scan, daemon=True)
        self._scanning.start()

    def _scan(self):
        """As BMH does: every five seconds, in no order."""
        chance = random.Random(SEED)
        while not self._ended.wait(5):
            for office_id, bmh in self._bmhs.items():
                folder = self._ready(office_id).with_name("collected")
                bmh.collect(folder, datetime.now(UTC), lambda paths: chance.sample(paths, len(paths)))

    def run(self, faults, every):
        """A fault comes `every` so many products, each in its turn, and runs beside the flow."""
        turns, running = [], []
        for number, (_, product) in enumerate(self.products):
            if number % every == 3:
                for thread in running:
                    thread.join()
                turns = turns or self.chance.sample(faults, len(faults))
                running = [threading.Timer(self.chance.random() * 0.2, turns.pop())]
                running[0].start()
            self._post(product)
            if number >= 5:
                self._post(self.products[number - 5][1])  # everything comes twice
        for _, product in self.products[-5:]:
            self._post(product)
        running[0].join()

    def make_folders_unwritable(self):
        for target in ("blocked", "collected"):
            for office_id in OFFICES:
                link = self._ready(office_id).with_name("link")
                link.symlink_to(target)
                link.replace(self._ready(office_id))
            time.sleep(1.5 if target == "blocked" else 0)

    def check(self):
        statuses = wait_for(
            self._statuses_once_settled, "the backlog to clear", seconds=60 + PRODUCTS / 2, interval=2
        )
        self._ended.set()
        self._scanning.join()
        assert Counter(statuses) == {"done": PRODUCTS}, f"the products ended as {Counter(statuses)}"
        for office_id in OFFICES:
            own = [product for each, product in self.products if each == office_id]
            events = {int(report): etn for product in own for etn, report in _EVENT.findall(product.decode())}
            expected = final_state(undisturbed(office_id, own), events)
            assert all(expected)
            bmh = self._bmhs[office_id]
            assert set(bmh.dropped) <= {"it is a duplicate"}, f"{office_id}'s BMH dropped {bmh.dropped}"
            found = final_state(bmh, events)
            assert found == expected, f"{office_id}, seed {SEED}:\n{difference(found, expected, bmh)}"

    def _ready(self, office_id):
        return self.deployment.folder("ready", office_id)

    def _post(self, product):
        def acknowledged():
            with suppress(httpx.TransportError):
                return self._client.post("/api/products", content=product).is_success

        wait_for(acknowledged, "a product to be acknowledged")

    def _statuses_once_settled(self):
        statuses, undelivered = self.deployment.python(_PROGRESS)
        return not undelivered and "waiting" not in statuses and statuses
