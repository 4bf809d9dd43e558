from datetime import timedelta

from django.utils import timezone

from broadcast.configuration.new_office import set_up_office
from broadcast.models import BannerType, Heartbeat, Level, Role
from broadcast.pipeline.intake import receive
from tests.helpers.page_reading import words
from tests.helpers.watch_boxes import OVER_JLNLIN, saw

ALARM = BannerType("loud", "An alarm", "Act now.")
ALERT = BannerType("quiet", "An alert", "Act soon.", Level.ALERT)


def test_an_alarm_flashes_and_sounds_an_alert_flashes_and_a_cleared_one_is_still(office, forecaster):
    def signs():
        pulse = forecaster.get("/SGF/pulse").text
        return "flashing" in pulse, "data-alarm" in pulse

    ALERT.report("SGF", "Something.", key="a")
    assert signs() == (True, False)
    ALARM.report("SGF", "Something.", key="a")
    assert signs() == (True, True)
    ALERT.clear("SGF")
    ALARM.clear("SGF")
    assert signs() == (False, False)
    assert "Cleared: An alarm" in words(forecaster.get("/SGF/audit"))


def test_newer_alerts_never_crowd_out_an_alarm(office, forecaster):
    ALARM.report("SGF", "The oldest.")
    for _ in range(4):
        ALERT.report("SGF", "Newer.")
    pulse = words(forecaster.get("/SGF/pulse"))
    assert "The oldest. Act now." in pulse
    assert "3 more alerts" in pulse


def test_acknowledging_records_a_name_and_takes_only_those_that_were_seen(office, forecaster):
    ALARM.report("SGF", "Seen.")
    ALARM.report(set_up_office("TOP")[0].id, "Another office's.")
    seen = office.banners.get().pk
    ALARM.report("SGF", "Not yet seen.")
    forecaster.post("/SGF/alerts/acknowledge", {"banner": f"{seen} {seen + 1} x"})
    assert list(office.banners.model.objects.order_by("pk").values_list("acknowledged_by", flat=True)) == [
        "sgf-forecaster",
        "",
        "",
    ]
    assert "acknowledged by sgf-forecaster" in words(forecaster.get("/SGF/alerts"))


def test_a_watch_box_offers_a_forecaster_a_local_watch_until_it_is_cancelled(office, client, member):
    receive(saw(OVER_JLNLIN), "feed")
    box = office.products.get()
    forecaster = member(Role.FORECASTER)
    client.force_login(forecaster)
    page = client.get("/SGF/alerts").text
    assert page.count("Start a local watch") == 1
    assert f'href="/SGF/compose?watch={box.pk}"' in page
    assert f'href="/SGF/products/{box.pk}"' in page
    client.force_login(member(Role.VIEWER))
    assert "Start a local watch" not in client.get("/SGF/alerts").text
    receive(saw(None, "CANCELLED"), "feed")
    client.force_login(forecaster)
    assert "Start a local watch" not in client.get("/SGF/alerts").text


def test_with_no_part_left_to_raise_a_banner_every_page_says_so_itself(office, forecaster):
    Heartbeat.beat(Heartbeat.Part.URGENT)
    assert "not being formatted" not in words(forecaster.get("/SGF/audit"))
    Heartbeat.objects.update(seen=timezone.now() - timedelta(minutes=2))
    assert "Warnings are not being formatted" in words(forecaster.get("/SGF/audit"))
