"""An imitation of api.weather.gov."""

import json
import re
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from uuid import uuid4

from django.utils import timezone


class Service(ThreadingHTTPServer):
    """The routes that the feed uses, after the service's OpenAPI description."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.products, self.requests = [], []
        self.observations = {}  # by station
        self.answers = {}  # by path, in place of the right one

    def issue(self, text, minutes_ago=0):
        heading, awips_id = text.split("\n")[:2]
        issued = (timezone.now() - timedelta(minutes=minutes_ago)).replace(second=0, microsecond=0)
        key = str(uuid4())
        self.products.append(
            {
                "@id": f"{self.url}/products/{key}",
                "id": key,
                "wmoCollectiveId": heading.split()[0],
                "issuingOffice": heading.split()[1],
                "issuanceTime": issued.isoformat(),
                "productCode": awips_id[:3],
                "productName": "A product",
                "productText": f"\n000\n{text}",
            }
        )
        return f"/products/{key}"

    def listing(
        self, limit, office=None, type=None, start="2000-01-01T00:00:00Z", end="9999-01-01T00:00:00Z"
    ):
        assert 1 <= int(limit) <= 500
        assert office is None or re.fullmatch(r"[A-Z]{4}(,[A-Z]{4})*", office)
        time = datetime.fromisoformat
        found = [
            {key: value for key, value in each.items() if key != "productText"}
            for each in sorted(self.products, key=lambda each: each["issuanceTime"])[::-1]
            if (not office or each["issuingOffice"] in office)
            and type in (None, each["productCode"])
            and time(start) <= time(each["issuanceTime"]) < time(end)
        ]
        return {"@context": {"@version": "1.1"}, "@graph": found[: int(limit)]}

    def observe(self, station, celsius, minutes_ago=5):
        def quantity(value, unit):
            return {"unitCode": f"wmoUnit:{unit}", "value": value, "qualityControl": "V" if value else "Z"}

        self.observations[station] = {
            "timestamp": (timezone.now() - timedelta(minutes=minutes_ago)).isoformat(),
            "textDescription": "Mostly Cloudy",
            "temperature": quantity(celsius, "degC"),
            "dewpoint": quantity(None, "degC"),
            "windDirection": quantity(200, "degree_(angle)"),
            "windSpeed": quantity(16.1, "km_h-1"),
            "barometricPressure": quantity(101860, "Pa"),
        }

    def about_stations(self, path):
        """As JSON-LD, in which a feature's fields are at the top."""
        if path.startswith("/points/"):
            assert re.fullmatch(r"/points/-?\d+(\.\d{0,3}[1-9])?,-?\d+(\.\d{0,3}[1-9])?", path)
            return {"observationStations": f"{self.url}/gridpoints/SGF/1,1/stations"}
        if path.startswith("/gridpoints/"):
            return {"@graph": [{"stationIdentifier": each, "name": "A place"} for each in self.observations]}
        return self.observations[path.split("/")[2]]

    def fetched(self):
        return [path for path, _ in self.requests if path.startswith("/products/")]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, service = urlsplit(self.path), self.server
        service.requests.append((url.path, self.headers))
        if url.path in service.answers:
            status, headers, body = service.answers[url.path]
        elif url.path == "/products":
            status, headers, body = 200, {}, json.dumps(service.listing(**dict(parse_qsl(url.query))))
        elif not url.path.startswith("/products/"):
            status, headers, body = 200, {}, json.dumps(service.about_stations(url.path))
        else:
            [product] = (each for each in service.products if url.path.endswith(each["id"]))
            status, headers, body = 200, {}, json.dumps(product)
        self.send_response(status)
        for name, value in {"Content-Type": "application/ld+json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass
