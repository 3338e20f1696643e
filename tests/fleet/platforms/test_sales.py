import pytest
from django.urls import reverse

from fleet.importing.pipeline import Unready
from fleet.platforms.editing import save_platform
from fleet.platforms.models import Platform, Transfer


def test_a_sale_takes_effect_when_a_regulator_confirms_it(imported, web, operator, outsider, regulator):
    imported(listed := "key,name,operator\n1,A,Owner Oil")
    platform = Platform.objects.get()
    web(operator).post(reverse("platform-sell", args=[platform.pk]), {"buyer": "rival gas"})
    assert Platform.objects.visible_to(operator).exists()
    assert "1 sale awaits" in web(regulator).get(reverse("reviews")).text
    url = reverse("platform-sale", args=[platform.pk])
    assert url in web(regulator).get(reverse("operator-changes")).text
    assert "adds one" not in web(regulator).get(url).text

    web(regulator).post(url, {"buyer": "rival gas", "confirm": ""})
    assert Platform.objects.visible_to(outsider).exists()
    # Neither an unchanged list nor the seller's own undoes it.
    assert imported(listed).unchanged == 1
    with pytest.raises(Unready, match="key cannot be used"):
        imported(listed, operator)


def test_a_sale_can_be_declined_or_withdrawn(platform, api, web, operator, outsider, regulator):
    def report(user):
        return api(user).post("/api/v1/transfers/", {"platform": platform.pk, "buyer": "New Oil"})

    assert (report(outsider).status_code, report(regulator).status_code) == (400, 403)
    at = f"/api/v1/transfers/{report(operator).json()['id']}/"
    assert report(operator).status_code == 400
    assert (api(outsider).get(at).status_code, api(operator).post(f"{at}confirm/").status_code) == (404, 403)
    assert api(regulator).post(f"{at}decline/", {"comment": "No deed"}).json()["state"] == "declined"
    assert "No deed" in web(operator).get(reverse("platform-record", args=[platform.pk])).text
    assert api(regulator).post(f"{at}confirm/").status_code == 400
    report(operator)
    web(operator).post(reverse("platform-sale", args=[platform.pk]), {"confirm": "", "buyer": "New Oil"})
    assert (Transfer.objects.first().state, Platform.objects.get().operator) == (
        "withdrawn",
        operator.organization,
    )


def test_a_sale_lapses_when_the_platform_changes_hands(platform, api, operator, outsider, regulator):
    api(operator).post("/api/v1/transfers/", {"platform": platform.pk, "buyer": "New Oil"})
    platform.operator = outsider.organization
    save_platform(platform, regulator)
    assert not Transfer.objects.waiting().exists()
