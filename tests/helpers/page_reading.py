"""Reading the console's answers as a person would."""

import html
import json

from django.utils.html import strip_tags

HTMX = {"HX-Request": "true"}


def words(response):
    return " ".join(html.unescape(strip_tags(response.text)).split())


def marks(*messages):
    return " ".join(f"{message.number}:{message.revision}" for message in messages)


def notices(response):
    return [text for _, text in json.loads(response["HX-Trigger"])["notices"]["notices"]]


def standings(office, messages):
    numbers = [message.number for message in messages]
    return list(
        office.messages.filter(number__in=numbers).order_by("number").values_list("standing", flat=True)
    )
