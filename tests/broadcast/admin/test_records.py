import pytest
from django.apps import apps
from django.contrib import admin
from django.core.management import call_command
from django.urls import reverse

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Role, Transmitter

INTERNAL = {"AirState", "Alert", "Heartbeat", "Lease", "OfficeCounters", "WaitCount"}
MODELS = [each for each in apps.get_app_config("broadcast").get_models() if each.__name__ not in INTERNAL]


def page_of(model, name, *arguments):
    return reverse(f"admin:broadcast_{model._meta.model_name}_{name}", args=arguments)


def test_every_model_but_the_internal_is_in_admin_and_its_pages_open(office, storm, admin_client):
    storm.send(office, "tornado", "forecast")
    assert [model for model in MODELS if not admin.site.is_registered(model)] == []
    assert not any(admin.site.is_registered(apps.get_model("broadcast", name)) for name in INTERNAL)
    for model in MODELS:
        assert admin_client.get(page_of(model, "changelist")).status_code == 200
        if row := model.objects.first():
            assert admin_client.get(page_of(model, "change", row.pk)).status_code == 200


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes" in capsys.readouterr().out


class TestAnOfficesAdmin:
    @pytest.fixture(autouse=True)
    def logged_in(self, client, member):
        self.other = set_up_office("TSA")[0]
        self.user = member(Role.ADMIN)
        client.force_login(self.user)

    def test_sees_only_that_office(self, client):
        listed = client.get(page_of(Transmitter, "changelist")).context["cl"].result_list
        assert {row.office_id for row in listed} == {"SGF"}
        assert (
            client.get(page_of(Transmitter, "change", self.other.transmitters.first().pk)).status_code == 302
        )
