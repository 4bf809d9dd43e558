from django.urls import include, path, register_converter
from django.urls.converters import StringConverter

from broadcast.api import health, metrics


class OfficeConverter(StringConverter):
    regex = "[A-Z]{3}"


register_converter(OfficeConverter, "office")

urlpatterns = [
    path("healthz", health.alive, name="healthz"),
    path("readyz", health.ready, name="readyz"),
    path("metrics", metrics.metrics, name="metrics"),
    path("api/", include("broadcast.api.urls")),
    path("", include("broadcast.console.urls")),
    path("", include("broadcast.settings_ui.urls")),
]
