"""Changing settings in tests: directly, from files, and through forms as a browser would send them."""

from html.parser import HTMLParser
from pathlib import Path

from broadcast.configuration.changes import Change, ItemKind
from broadcast.configuration.files.importers import Importer, Layout
from broadcast.configuration.saving import save
from broadcast.configuration.snapshot import Snapshot

SAMPLES = Path(__file__).parents[1] / "broadcast/configuration/samples"
SETTINGS = "/SGF/settings/"


def items(office="SGF"):
    return Snapshot.of(office).items


def item(kind, *names, office="SGF"):
    return Snapshot.of(office).find(kind, *names)


def product(key):
    return item(ItemKind.PRODUCT, key)


def change(kind, *names, by="focal-point", office="SGF", **values):
    before = item(kind, *names, office=office)
    return save(office, [Change(kind, before, before | values)], by=by)


def add(kind, /, **values):
    return save("SGF", [Change(kind, None, values)], by="focal-point")


def delete(kind, *names):
    return save("SGF", [Change(kind, item(kind, *names), None)], by="focal-point")


def read(layout, text, office="SGF", **options):
    data = text if isinstance(text, bytes) else text.encode()
    return Importer(Layout(layout), **options).read(data, Snapshot.of(office))


def bring_in(layout, text, office="SGF", **options):
    reading = read(layout, text, office, **options)
    save(office, reading.changes, by="focal-point")
    return reading


class Form(HTMLParser):
    """The form of a settings page, with the values that a browser would send."""

    def __init__(self, client, page):
        super().__init__()
        self.response = client.get(page) if isinstance(page, str) else page
        assert self.response.status_code == 200
        self.client, self.values, self._open = client, {}, None
        self.action = self.response.wsgi_request.get_full_path()
        self.text = self.response.text
        self.feed(self.text[self.text.index("<main") : self.text.index("</main>")].partition("<template")[0])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        if tag == "form" and given.get("method") == "post":
            self.action = given.get("action", self.action)
        elif tag == "input" and name:
            is_box = given["type"] in ("checkbox", "radio")
            if "checked" in given or not is_box:
                self.values.setdefault(name, []).append(given.get("value", "on" if is_box else ""))
        elif tag in ("select", "textarea") and name:
            self._open, self.values[name] = (tag, name), [""] if tag == "textarea" else []
        elif tag == "option" and self._open and ("selected" in given or not self.values[self._open[1]]):
            self.values[self._open[1]] = [given["value"]]

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.values[self._open[1]] = [data.removeprefix("\n").replace("\n", "\r\n")]

    def send(self, values=None, headers=None, **more):
        """None unticks a box."""
        sent = self.values | (values or {}) | more
        data = {name: value for name, value in sent.items() if value is not None}
        return self.client.post(self.action, data, headers=headers)

    def save(self, values=None, **more):
        response = self.send(values, **more)
        assert response.status_code == 302, response.context.get("form") and response.context["form"].errors

    def then(self, values=None, **more):
        """The page that comes back unsaved."""
        return Form(self.client, self.send(values, **more))

    def errors(self, values=None, **more):
        return self.send(values, **more).context["form"].errors

    def preview(self, values=None, **more):
        return self.send(values, {"HX-Request": "true", "HX-Target": "preview-result"}, **more)
