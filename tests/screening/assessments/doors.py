"""The doors by which people reach one platform's standing, as a browser or a program uses them."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from tests.fixtures.html_forms import submissions

NEUTRAL = dict.fromkeys(("r1", "r2", "r3", "r4", "r5", "s1", "s2", "s3", "s4"), 1)
STRONG = NEUTRAL | {"r4": 1.5, "r5": 1.4}
WEAK = NEUTRAL | {"r1": 0.7}
RATINGS = {"life": "very_low", "spill": "low", "economic": "high"}
SEVERED_LEG = {"kind": "severed", "part": "leg", "severity": "significant"}
COLLAPSE = {"kind": "collapsed", "part": "structure", "severity": "significant"}
DENT = {"kind": "dent", "part": "brace", "severity": "moderate", "size_mm": 80}


def typed(scores):
    """The Level 1 form's fields for these scores, with `RATINGS` entered."""
    fields = {name: score for name, score in scores.items() if name != "s1"} | {
        "s1_wave": scores["s1"],
        "s1_drag": 1,
    }
    return fields | {"rate_by": "ratings"} | {f"rating_{name}": rating for name, rating in RATINGS.items()}


def pdf(name="report.pdf"):
    return SimpleUploadedFile(name, b"%PDF-1.4 A report")


class OpenForm:
    """A page's form as it was drawn, to be sent later with its first button."""

    def __init__(self, browser, url, target=None):
        self.browser, self.page = browser, browser.get(url).text
        self.url = target or url
        self.fields = submissions(self.page, url, self.url.partition("?")[0])[0][1]

    def send(self, **changes):
        return self.browser.post(self.url, self.fields | changes, follow=True)


class Person:
    """One user at one platform, with a browser and a token."""

    def __init__(self, user, platform, web, api):
        self.user, self.pk, self.web, self.api = user, platform.pk, web(user), api(user)

    def post(self, route, status=201, **body):
        reply = self.api.post(f"/api/v1/{route}/", body, format="json")
        assert reply.status_code == status, reply.content
        return reply.json()

    def read(self, route):
        return self.api.get(f"/api/v1/{route}/").json()

    def page(self, tab=""):
        return self.web.get(f"/platforms/{self.pk}/{tab}").text

    def form(self, tab="level-1/"):
        return OpenForm(self.web, f"/platforms/{self.pk}/{tab}")

    @property
    def standing(self):
        return self.read(f"platforms/{self.pk}")

    @property
    def newest(self):
        listed = self.api.get(f"/api/v1/assessments/?platform={self.pk}&provisional=false").json()
        return listed["results"][0]

    def score(self, scores, **more):
        return self.post("assessments", platform=self.pk, factors=scores, **{"consequences": RATINGS} | more)

    def enter(self, level, rsr, **more):
        return self.post(
            "assessments", platform=self.pk, level=level, rsr=rsr, **{"consequences": RATINGS} | more
        )

    def move(self, assessment, move, comment="Checked.", status=200):
        return self.post(f"assessments/{assessment['id']}/review", status, move=move, comment=comment)

    def find(self, *findings, on=None, reference=""):
        survey = {"level": 2, "inspected_on": on or timezone.localdate(), "reference": reference}
        return self.post("inspections", platform=self.pk, findings=findings, **survey)["findings"]

    def edit(self, **fields):
        reply = self.api.patch(f"/api/v1/platforms/{self.pk}/", fields, format="json")
        assert reply.status_code == 200, reply.content

    def upload(self, peak, reference, unit="kN"):
        """Send a pushover that peaks at `peak` MN through the page."""
        curve = f"Displacement (m),Base shear (MN)\n0,0\n0.1,{0.7 * peak}\n0.3,{peak}\n0.6,{0.8 * peak}\n"
        fields = {"reference_load_kn": reference, "unit": unit, "fv": 1}
        file = SimpleUploadedFile("curve.csv", curve.encode())
        return self.web.post(f"/platforms/{self.pk}/pushover/", fields | {"file": file}).url
