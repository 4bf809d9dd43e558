import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Membership, Role

NEW_PASSWORD = {
    "password1": "a long new password",
    "password2": "a long new password",
    "usable_password": "true",
}


@pytest.fixture
def other(office):
    return set_up_office("TSA")[0]


@pytest.fixture
def local_admin(client, member, other):
    client.force_login(member(Role.ADMIN))
    return client


def roles(*rows, stored=0):
    data = {"memberships-TOTAL_FORMS": len(rows), "memberships-INITIAL_FORMS": stored}
    for place, row in enumerate(rows):
        data |= {f"memberships-{place}-{name}": value for name, value in row.items()}
    return data


def trail(office):
    return [f"{entry.action} {entry.text}" for entry in office.audit_entries.order_by("pk")]


def test_an_offices_admin_adds_a_user_there_and_resets_the_password(local_admin, office):
    add = reverse("admin:auth_user_add")
    for refused in (roles(), roles({"office": "TSA", "role": 2})):
        assert local_admin.post(add, {"username": "new"} | NEW_PASSWORD | refused).status_code == 200
    local_admin.post(
        add, {"username": "new", "is_superuser": "on"} | NEW_PASSWORD | roles({"office": "SGF", "role": 2})
    )
    user = User.objects.get(username="new")
    assert not user.is_superuser
    again = {"password1": "another long one", "password2": "another long one", "usable_password": "true"}
    local_admin.post(reverse("admin:auth_user_password_change", args=[user.pk]), again)
    user.refresh_from_db()
    assert user.check_password("another long one")
    assert trail(office)[-2:] == [
        "changed the role of new from none to forecaster",
        "reset the password of new",
    ]


def test_no_account_with_rights_elsewhere_is_in_reach(local_admin, office, other, member, admin_user):
    shared, stranger = member(Role.FORECASTER), member(Role.VIEWER, of=other)
    Membership.objects.create(user=shared, office=other, role=Role.VIEWER)
    Membership.objects.create(user=admin_user, office=office, role=Role.VIEWER)
    listed = local_admin.get(reverse("admin:auth_user_changelist")).context["cl"].result_list
    assert [user.username for user in listed] == ["sgf-admin"]
    for user in (shared, stranger, admin_user):
        assert local_admin.get(reverse("admin:auth_user_change", args=[user.pk])).status_code == 302
        reset = reverse("admin:auth_user_password_change", args=[user.pk])
        assert local_admin.post(reset, NEW_PASSWORD).status_code == 404
    give = reverse("admin:broadcast_membership_add")
    assert stranger.username not in local_admin.get(give).text
    local_admin.post(give, {"user": stranger.pk, "office": "SGF", "role": 2})
    assert stranger.memberships.count() == 1


def test_an_offices_admin_cannot_make_a_superuser(local_admin, member):
    user = member(Role.VIEWER)
    own = {"id": user.memberships.get().pk, "office": "SGF", "role": 1}
    given = {"username": user.username, "is_active": "on", "is_superuser": "on", "is_staff": "on"}
    page = reverse("admin:auth_user_change", args=[user.pk])
    assert local_admin.post(page, given | roles(own, stored=1)).status_code == 302
    user.refresh_from_db()
    assert (user.is_superuser, user.is_staff) == (False, False)


def test_roles_changed_on_a_users_page_are_in_each_offices_trail(admin_client, office, other, member):
    user = member(Role.FOCAL_POINT)
    moved = {"id": user.memberships.get().pk, "office": "TSA", "role": 1}
    given = {"username": user.username, "is_active": "on"} | roles(moved, stored=1)
    admin_client.post(reverse("admin:auth_user_change", args=[user.pk]), given)
    assert trail(office)[-1] == "changed the role of sgf-focal_point from focal point to none"
    assert trail(other)[-1] == "changed the role of sgf-focal_point from none to viewer"


@pytest.mark.parametrize("page", ["roles", "account"])
def test_an_admin_can_give_back_the_only_role_that_they_removed(local_admin, member, page):
    user, stranger = member(Role.FORECASTER), User.objects.create_user("stranger")
    own = user.memberships.get().pk
    if page == "roles":
        local_admin.post(reverse("admin:broadcast_membership_delete", args=[own]), {"post": "yes"})
    else:
        removal = roles({"id": own, "office": "SGF", "role": 2, "DELETE": "on"}, stored=1)
        given = {"username": user.username, "is_active": "on"} | removal
        local_admin.post(reverse("admin:auth_user_change", args=[user.pk]), given)
    assert not user.memberships.exists()
    for each in (user, stranger):
        local_admin.post(
            reverse("admin:broadcast_membership_add"), {"user": each.pk, "office": "SGF", "role": 2}
        )
    assert (user.memberships.count(), stranger.memberships.count()) == (1, 0)


def test_an_admin_cannot_leave_the_office_without_one(local_admin):
    own = Membership.objects.get()
    unticked = {"username": "sgf-admin"} | roles({"id": own.pk, "office": "SGF", "role": 1}, stored=1)
    selected = {"action": "delete_selected", "_selected_action": own.pk, "post": "yes"}
    no_password = {"usable_password": "false", "unset-password": "1"}
    for url, given in (
        (reverse("admin:auth_user_change", args=[own.user_id]), unticked),
        (reverse("admin:auth_user_password_change", args=[own.user_id]), no_password),
        (reverse("admin:broadcast_membership_change", args=[own.pk]), {"role": 1}),
        (reverse("admin:broadcast_membership_delete", args=[own.pk]), {"post": "yes"}),
        (reverse("admin:broadcast_membership_changelist"), selected),
    ):
        local_admin.post(url, given)
        assert Membership.objects.get(role=Role.ADMIN, user__is_active=True).user.has_usable_password()


def test_a_renamed_account_is_in_the_trail(local_admin, office):
    own = Membership.objects.get()
    given = {"username": "kim", "is_active": "on"} | roles(
        {"id": own.pk, "office": "SGF", "role": 4}, stored=1
    )
    local_admin.post(reverse("admin:auth_user_change", args=[own.user_id]), given)
    assert trail(office) == ["renamed the account sgf-admin to kim"]
