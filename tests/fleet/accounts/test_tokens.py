import re

from django.forms.models import model_to_dict

from fleet.accounts.models import ApiToken


def status_with(client, secret):
    return client.get("/api/v1/platforms/", headers={"Authorization": f"Token {secret}"}).status_code


def test_a_token_is_shown_once_stored_hashed_and_revocable(viewer, outsider, web, client):
    secret = re.search(r"Token (\w{48})", web(viewer).post("/account/", {"name": "Script"}).text)[1]
    token = ApiToken.objects.get()
    assert secret not in f"{model_to_dict(token)} {token.digest} {web(viewer).get('/account/').text}"
    assert web(outsider).post(f"/account/tokens/{token.pk}/revoke/").status_code == 404
    assert status_with(client, secret) == 200
    web(viewer).post(f"/account/tokens/{token.pk}/revoke/")
    assert status_with(client, secret) == 401


def test_tokens_over_the_api(viewer, api, client):
    program = api(viewer)
    made = program.post("/api/v1/tokens/", {"name": "Second"}).data
    assert status_with(client, made["secret"]) == 200
    assert [token["secret"] for token in program.get("/api/v1/tokens/").data["results"]] == [None, None]
    program.delete(f"/api/v1/tokens/{made['id']}/")
    assert status_with(client, made["secret"]) == 401


def test_a_barred_users_token_stops_working(viewer, client):
    secret = ApiToken.issue(viewer, "Script")[1]
    viewer.is_active = False
    viewer.save()
    assert status_with(client, secret) == 401
