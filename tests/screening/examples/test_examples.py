import pytest
from django.apps import apps

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from mudline.first_run import prepare_site
from screening.examples.loading import load_examples, remove_examples
from screening.storms.models import FleetChange

SITE = "http://127.0.0.1:8000"


def test_the_first_run_makes_an_administrator_a_link_and_examples(db, capsys, client):
    prepare_site(SITE)
    assert not User.objects.get(is_administrator=True).has_usable_password()
    link = capsys.readouterr().out.split()[-1]
    assert "<strong>examples</strong>" in client.get(link, follow=True).text
    standings = {p.key: p.standing for p in Platform.objects.all()}
    assert standings["example:staneff"].rsr == pytest.approx(0.94, abs=0.005)
    assert standings["example:bea-a"].rsr == pytest.approx(1.8)

    assert "They go for good" in client.get("/examples/remove/").text
    assert Platform.objects.filter(is_example=True).exists()
    client.post("/examples/remove/")
    prepare_site(SITE)
    assert not Platform.objects.exists()


def test_a_site_with_platforms_gets_no_examples(platform):
    prepare_site(SITE)
    assert Platform.objects.count() == 1


def test_examples_stay_out_of_a_real_fleets_counts(platform, regulator, api, web):
    load_examples()
    assert api(regulator).get("/api/v1/summary/").data["fleet"]["total"] == 1
    assert api(regulator).get("/api/v1/platforms/").data["count"] == 1
    assert "Example: " not in web(regulator).get("/").text
    assert api(regulator).get("/api/v1/platforms/?example=true").data["count"] == 28


def test_removing_the_examples_leaves_nothing_behind(platform, operator, web):
    def rows():
        kept = (model for model in apps.get_models() if model is not FleetChange)  # A day's log of writes.
        return {model.__name__: model._default_manager.count() for model in kept}

    before = rows()
    load_examples()
    remove_examples()
    assert rows() == before
    assert web(operator).post("/examples/remove/").status_code == 403
