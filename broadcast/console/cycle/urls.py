from django.urls import path

from broadcast.console.cycle import actions, views

urlpatterns = [
    path("<office:office>/broadcast", views.cycles, name="cycles"),
    path("<office:office>/broadcast/suite", actions.change_suite, name="change_suite"),
    path("<office:office>/broadcast/remove", actions.remove, name="remove"),
    path("<office:office>/broadcast/remove/<int:number>", actions.ask_removal, name="ask_removal"),
    path("<office:office>/broadcast/next/<int:number>", actions.play_next, name="play_next"),
    path("<office:office>/broadcast/<slug:label>", views.cycle, name="cycle"),
]
