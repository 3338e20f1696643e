import pytest

from fleet.accounts.models import User


def test_an_administrator_adds_a_user_who_signs_in_by_link(administrator, organization, web, client):
    new = {"username": "kim", "role": "operator", "organization": organization.pk, "is_active": "on"}
    link = web(administrator).post("/users/add/", new).context["link"]
    assert client.get(link, follow=True).context["user"].organization == organization


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"role": "operator"}, "needs an organization"),
        ({"role": "viewer", "is_administrator": True}, "regulator"),
    ],
)
def test_roles_that_make_no_sense_are_refused(administrator, web, api, fields, message):
    assert message in web(administrator).post("/users/add/", {"username": "kim"} | fields).text
    assert message in api(administrator).post("/api/v1/users/", {"username": "kim"} | fields).text
    assert User.objects.count() == 1


def test_an_administrator_cannot_lock_the_site(administrator, web, api):
    demoted = {"username": "administrator", "role": "regulator", "is_active": "on"}
    assert "your own access" in web(administrator).post(f"/users/{administrator.pk}/", demoted).text
    assert (
        api(administrator).patch(f"/api/v1/users/{administrator.pk}/", {"is_active": False}).status_code
        == 400
    )


def test_only_an_administrator_manages_users(regulator, web, api):
    assert (
        web(regulator).get("/users/").status_code == api(regulator).get("/api/v1/users/").status_code == 403
    )
    assert web(regulator).post(f"/users/{regulator.pk}/link/").status_code == 403


def test_nobody_promotes_themselves(viewer, api):
    changed = api(viewer).patch("/api/v1/account/", {"role": "regulator", "units": "ft"}).data
    assert (changed["role"], changed["units"]) == ("viewer", "ft")


def test_organizations_are_unique_whatever_their_case(regulator, organization, operator, web, api):
    assert "already" in web(regulator).post("/organizations/add/", {"name": "OWNER  oil"}).text
    assert (
        api(regulator).patch(f"/api/v1/organizations/{organization.pk}/", {"name": "OWNER OIL"}).status_code
        == 200
    )
    assert api(operator).post("/api/v1/organizations/", {"name": "Mine"}).status_code == 403


def test_a_viewer_with_an_organization_sees_only_that(platform, outsider, viewer, api):
    assert api(viewer).get("/api/v1/platforms/").data["count"] == 1
    viewer.organization = outsider.organization
    viewer.save()
    assert api(viewer).get("/api/v1/platforms/").data["count"] == 0
