"""For a worker to import: planning hangs for ever on a Hazardous Weather Outlook, under a short limit."""

import time

from broadcast import tasks
from broadcast.pipeline import processing
from broadcast.pipeline.config_cache import office_config

_plan = processing.plan


def _hanging(product, *arguments, **options):
    while product.category == "HWO":
        time.sleep(1)
    return _plan(product, *arguments, **options)


processing.plan = _hanging
tasks.work.time_limit = 3
office_config("SGF")  # read now, so that even a busy machine plans a warning within the short limit
