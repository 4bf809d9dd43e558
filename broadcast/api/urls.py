from django.urls import path, re_path

from broadcast.api import product_views, read_views

urlpatterns = [
    path("products", product_views.products),
    path("offices", read_views.offices),
    path("offices/<office:office>/messages", read_views.messages),
    path("offices/<office:office>/messages/<int:number>", read_views.message),
    path("offices/<office:office>/events", read_views.events),
    path("offices/<office:office>/transmitters", read_views.transmitters),
    re_path("", read_views.no_such_route),
]
