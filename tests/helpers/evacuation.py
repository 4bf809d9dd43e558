"""An evacuation order, which waits in Pending with a countdown."""

from datetime import timedelta

from django.utils import timezone

from broadcast.pipeline.intake import receive
from tests.helpers.product_writer import GREENE, product, segment


def evacuation(office, text="Leave the area now.", **heading):
    now = timezone.now()
    part = segment(GREENE, until=now + timedelta(hours=1), text=text)
    receive(product("EVISGF", part, issued=now, **heading).encode(), "tests", office)
    return office.messages.filter(transmitter="SGF").latest("number")
