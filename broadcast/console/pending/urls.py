from django.urls import path

from broadcast.console.pending import decisions, editing, views

urlpatterns = [
    path("<office:office>/pending", views.pending, name="pending"),
    path("<office:office>/pending/<int:number>", views.detail, name="pending_detail"),
    path("<office:office>/pending/approve", decisions.approve, name="approve"),
    path("<office:office>/pending/reject", decisions.reject, name="reject"),
    path("<office:office>/pending/hold", decisions.hold, name="hold"),
    path("<office:office>/messages/<int:number>/edit", editing.edit, name="edit_message"),
]
