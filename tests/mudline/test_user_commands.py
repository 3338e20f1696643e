import os
import stat

import pytest

from fleet.accounts.models import Organization
from mudline.home import stored_secret_key


def test_adduser_token_and_link(cli, client):
    made = cli("adduser", "kim", "--role", "operator", "--organization", "Owner Oil")
    assert client.get(made.stdout.strip()).url == "/"
    assert client.get(cli("link", "kim").stdout.strip()).url == "/"
    client.logout()
    account = client.get(
        "/api/v1/account/", headers={"Authorization": f"Token {cli('token', 'kim').stdout.strip()}"}
    )
    assert account.json()["organization"] == "Owner Oil"


@pytest.mark.parametrize(
    ("args", "named"),
    [
        (("adduser", "kim", "--role", "operator"), "organization"),
        (("adduser", "viewer", "--role", "operator", "--organization", "New"), "already exists"),
        (("adduser", "two words", "--role", "viewer"), "username"),
        (("token", "nobody"), "nobody"),
    ],
)
def test_refusals(cli, viewer, args, named):
    done = cli(*args)
    assert (done.exit_code, done.stdout, Organization.objects.count()) == (1, "", 0)
    assert named in done.stderr


def test_the_secret_key_is_made_once_and_is_private(tmp_path):
    assert stored_secret_key(tmp_path) == stored_secret_key(tmp_path)
    assert len(stored_secret_key(tmp_path)) >= 50
    if os.name == "posix":
        assert stat.S_IMODE((tmp_path / "secret_key").stat().st_mode) == 0o600
