"""CAP 1.2 alerts, after the OASIS standard and IPAWS' profile of it."""

from datetime import timedelta
from xml.sax.saxutils import escape

from django.utils import timezone

SENDER = "duty@county.example.org"


def pair(element, name, value):
    return f"<{element}><valueName>{name}</valueName><value>{escape(value)}</value></{element}>"


def alert(
    identifier="1",
    code="EVI",
    places=("029077",),
    description="A train has derailed near Strafford and is leaking chlorine.",
    minutes_ago=0,
    refers_to=(),
    parameters=(),
    more="",
    **fields,
):
    sent = (timezone.now() - timedelta(minutes=minutes_ago)).replace(microsecond=0)
    head = {"identifier": identifier, "sender": SENDER, "sent": sent.isoformat(), "status": "Actual"}
    head |= {"msgType": "Update" if refers_to else "Alert", "scope": "Public", "code": "IPAWSv1.0"} | fields
    head["references"] = " ".join(f"{SENDER},{each},{sent.isoformat()}" for each in refers_to)
    info = (
        "<info><language>en-US</language><category>Safety</category><event>Evacuation</event>"
        "<urgency>Immediate</urgency><severity>Extreme</severity><certainty>Observed</certainty>"
        f"{pair('eventCode', 'SAME', code)}<expires>{(sent + timedelta(hours=2)).isoformat()}</expires>"
        "<senderName>200123,Public Alerting,Greene County Emergency Management</senderName>"
        f"<description>{escape(description)}</description><instruction>Leave the area now.</instruction>"
        f"{''.join(pair('parameter', *each) for each in parameters)}{more}"
        f"<area><areaDesc>Strafford</areaDesc>"
        f"{''.join(pair('geocode', 'SAME', each) for each in places)}</area>"
        "</info>"
    )
    elements = "".join(f"<{name}>{value}</{name}>" for name, value in head.items())
    return f'<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">{elements}{info if places else ""}</alert>'


def listing(*alerts):
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
        f'<ns1:alerts xmlns:ns1="http://gov.fema.ipaws.services/feed">{"".join(alerts)}</ns1:alerts>'
    )
