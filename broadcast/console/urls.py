from django.contrib.auth.views import LogoutView
from django.urls import path

from broadcast.console import accounts, alerts, audit, events, message, overview, typed_time
from broadcast.console.as_run import views as as_run
from broadcast.console.audio import views as audio_views
from broadcast.console.compose.views import compose
from broadcast.console.cycle import actions
from broadcast.console.cycle import views as cycle_views
from broadcast.console.pending import approve_reject, editing
from broadcast.console.pending import views as pending_views
from broadcast.console.products import rerun, submission
from broadcast.console.products import views as products_views
from broadcast.console.report import views as report_views
from broadcast.web import page_status

urlpatterns = [
    path("", accounts.home, name="home"),
    path("login", accounts.LoginView.as_view(), name="login"),
    path("logout", LogoutView.as_view(), name="logout"),
    path("password", accounts.PasswordView.as_view(), name="password_change"),
    path("<office:office>/", overview.overview, name="overview"),
    path("<office:office>/overview/board", overview.board, name="overview_board"),
    path("<office:office>/overview/health", overview.health, name="overview_health"),
    path("<office:office>/overview/events", overview.events, name="overview_events"),
    path("<office:office>/overview/transmitters", overview.transmitters, name="overview_transmitters"),
    path("<office:office>/pending", pending_views.pending, name="pending"),
    path("<office:office>/pending/<int:number>", pending_views.detail, name="pending_detail"),
    path("<office:office>/pending/approve", approve_reject.approve, name="approve"),
    path("<office:office>/pending/reject", approve_reject.reject, name="reject"),
    path("<office:office>/pending/hold", approve_reject.hold, name="hold"),
    path("<office:office>/messages/<int:number>/edit", editing.edit, name="edit_message"),
    path("<office:office>/messages/<int:number>", message.message, name="message"),
    path("<office:office>/messages/<int:number>/file", message.crs_file, name="message_file"),
    path("<office:office>/audit", audit.audit, name="audit"),
    path("<office:office>/time", typed_time.read_time, name="read_time"),
    path("<office:office>/pulse", page_status.status, name="pulse"),
    path("<office:office>/alerts", alerts.alerts, name="alerts"),
    path("<office:office>/alerts/acknowledge", alerts.acknowledge, name="acknowledge"),
    path("<office:office>/broadcast", cycle_views.cycles, name="cycles"),
    path("<office:office>/broadcast/suite", actions.change_suite, name="change_suite"),
    path("<office:office>/broadcast/suite/ask", actions.ask_suite, name="ask_suite"),
    path("<office:office>/broadcast/remove", actions.remove, name="remove"),
    path("<office:office>/broadcast/remove/<int:number>", actions.ask_removal, name="ask_removal"),
    path("<office:office>/broadcast/next/<int:number>", actions.play_next, name="play_next"),
    path("<office:office>/broadcast/<slug:label>", cycle_views.cycle, name="cycle"),
    path("<office:office>/compose", compose, name="compose"),
    path("<office:office>/products", products_views.products, name="products"),
    path("<office:office>/products/new", submission.submit, name="submit"),
    path("<office:office>/products/<int:pk>", products_views.product, name="product"),
    path("<office:office>/products/<int:pk>/changes", products_views.changes, name="product_changes"),
    path("<office:office>/products/<int:pk>/download", products_views.download, name="product_download"),
    path("<office:office>/products/<int:pk>/again", rerun.preview_again, name="product_again"),
    path("<office:office>/products/<int:pk>/run", rerun.run_again, name="product_run"),
    path("<office:office>/products/<int:pk>/correct", submission.submit, name="product_correct"),
    path("<office:office>/events", events.events, name="events"),
    path("<office:office>/events/<int:pk>", events.event, name="event"),
    path("<office:office>/as-run", as_run.as_run, name="as_run"),
    path("<office:office>/as-run.csv", as_run.export, name="as_run_export"),
    path("<office:office>/report", report_views.report, name="report"),
    path("<office:office>/report.csv", report_views.export, name="report_export"),
    path("<office:office>/listen/<label>", audio_views.listen, name="listen"),
    path("<office:office>/messages/<int:number>/audio", audio_views.hear_message, name="hear_message"),
    path("<office:office>/speak", audio_views.hear_text, name="hear_text"),
    path("<office:office>/airings/<int:pk>/audio", audio_views.airing_audio, name="airing_audio"),
]
