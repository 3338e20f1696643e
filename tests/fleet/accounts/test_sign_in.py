from fleet.accounts.links import sign_in_path
from fleet.accounts.models import User

PASSWORD = "correct jacket battery"


def choose(client, **more):
    return client.post("/account/password/", {"new_password1": PASSWORD, "new_password2": PASSWORD} | more)


def test_a_link_works_once_and_lets_its_user_choose_a_password(viewer, client):
    link = sign_in_path(viewer)
    assert "Choose a password" in client.get(link, follow=True).text
    choose(client)
    client.post("/sign-out/")
    assert client.get(link).url == "/sign-in/"
    assert client.post("/sign-in/", {"username": "viewer", "password": PASSWORD}).url == "/"


def test_a_link_is_spent_even_if_no_password_is_chosen(viewer, client):
    link = sign_in_path(viewer)
    assert [client.get(link).url for _ in range(2)] == ["/", "/sign-in/"]


def test_a_link_resets_a_forgotten_password_but_a_change_needs_the_old_one(db, client, web):
    user = User.objects.create_user("forgetful", password="old password here")
    assert "old_password" in choose(web(user)).context["form"].errors
    assert client.get(sign_in_path(user)).url == "/account/password/"
    choose(client)
    assert User.objects.get().check_password(PASSWORD)


def test_guessing_passwords_is_throttled(db, client):
    User.objects.create_user("target", password=PASSWORD)
    for _ in range(10):
        client.post("/sign-in/", {"username": "target", "password": "guess"})
    assert client.post("/sign-in/", {"username": "target", "password": PASSWORD}).status_code == 429


def test_guessing_the_old_password_from_an_open_session_is_throttled(db, web):
    session = web(User.objects.create_user("target", password="old password here"))
    for _ in range(10):
        choose(session, old_password="guess")
    assert choose(session, old_password="old password here").status_code == 429
    assert User.objects.get().check_password("old password here")


def test_the_old_password_lets_a_user_choose_a_new_one(db, web):
    choose(web(User.objects.create_user("user", password="old password")), old_password="old password")
    assert User.objects.get().check_password(PASSWORD)
