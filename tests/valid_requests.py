"""A valid request for each route and method that writes, aimed at the records of `used_site`.

A new route needs a line in `WRITES` or, if it takes a POST and stores nothing, in `WRITES_NOTHING`. A page's
line gives only what its form lacks, and each of the form's buttons is pressed in turn. See `Write`.
"""

from datetime import timedelta
from functools import partial

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile

from fleet.accounts.models import ApiToken, User
from fleet.importing import uploads
from fleet.platforms.editing import save_platform
from fleet.platforms.models import Platform
from fleet.storms.models import Storm
from reliability.analyses import ANALYSES
from reliability.schema import no_progress
from screening.assessments.recording import record_assessment
from screening.calibration import loss_fit
from screening.policies import drafts
from tests.fixtures.html_forms import untouched
from tests.fixtures.inspections import DENT
from tests.fixtures.storms import HOURS, PASSED, STRENGTH, northward
from tests.fixtures.used_site import PHOTO, SECRET, example_job
from tests.fixtures.writes import File, Write
from tests.screening.assessments.inputs import PLATFORM_A, as_form
from tests.screening.forecasts.advisories import next_advisory
from toolkit.schemaforms.form import SchemaForm

POLICY = "gulf-of-mexico"
SESSIONS = ["/sign-in/", "/sign-out/"]
WRITES_NOTHING = [
    # Previews.
    "/platforms/{platform}/level-1/preview/",
    "/platforms/{platform}/jacket/preview/",
    f"/policies/{POLICY}/edit/guidelines/preview/",
    "/sites/preview/",
    "/api/v1/assessments/preview/",
    "/api/v1/imports/preview/",
    # They answer with an address to go to.
    "/platforms/{platform}/jacket/template/",
    "/users/{user}/link/",
    "/api/v1/users/{user}/link/",
]
IGNORES_POST = [
    *("/", "/health/", "/users/", "/organizations/", "/reviews/", "/platforms/"),
    *(f"/platforms/{{platform}}/{tab}" for tab in ("", "record/", "inspections/", "timeline/")),
    *(f"/inspections/{page}" for page in ("", "due.xlsx", "findings/", "latest/", "report/")),
    *("/inspections/{inspection}/", "/findings/{finding}/", "/events/{event}/", "/attachments/{attachment}/"),
    *("/assessments/{assessment}/", "/assessments/{assessment}/job.json"),
]
"""Pages that only read, and take a POST as a GET. One that is marked `require_safe` needs no place here."""


def rows(model, **only):
    return apps.get_model(model).objects.filter(**only).order_by("pk")


def record_ids():
    """What each placeholder stands for."""
    jobs = partial(rows, "jobs.Job", whole=None)
    found = {
        "alternative": rows("decisions.Alternative"),
        "analysis": jobs(kind="extremes"),
        "assessment": rows("assessments.Assessment", origin="scores").reverse(),
        "attachment": rows("inspections.Attachment"),
        "calibration": jobs(kind="calibration"),
        "catalogue": rows("risk.AddedCatalogue"),
        "priority_list": rows("priorities.PriorityList"),
        "event": rows("inspections.Event", kind="trigger"),
        "finding": rows("inspections.Finding", kind="dent"),
        "fleet_run": jobs(kind="fleet_run"),
        "grid": rows("storms.Bathymetry"),
        "hindcast": rows("storms.Hindcast"),
        "inspection": rows("inspections.Inspection"),
        "observation": rows("storms.Observation"),
        "organization": rows("accounts.Organization"),
        "plan": jobs(kind="budget_plan"),
        "platform": rows("platforms.Platform"),
        "other_platform": rows("platforms.Platform")[1:],
        "site": rows("sites.Site"),
        "storm": rows("storms.Storm"),
        "survey": rows("storms.Survey"),
        "transfer": rows("platforms.Transfer"),
        "user": rows("accounts.User", role="operator"),
    }
    return {name: records[0].pk for name, records in found.items()}


def changed(model, name, **values):
    """A `given` that sets fields of the record that a placeholder stands for."""

    def change(ids):
        rows(model, pk=ids[name]).update(**values)

    return change


def without(*models):
    """A `given` that empties tables."""

    def empty(ids):
        for model in models:
            rows(model).delete()

    return empty


def a_loss_update(ids):
    job = loss_fit.start_update(User.objects.filter(role="regulator")[0])
    rows("jobs.Job", pk=job.pk).update(status="done", result=loss_fit.UPDATE.compute(job, no_progress))
    return {"update": job.pk}


def a_spare_storm(ids):
    (storm := Storm.of(northward("AL062020", "UNA"))).save()
    return {"storm": storm.pk}


def a_platform_to_mend(ids):
    owner = User.objects.get(pk=ids["user"])
    platform = save_platform(Platform(**PLATFORM, operator=owner.organization), owner)
    record_assessment(platform, owner, PLATFORM_A)
    return {"platform": platform.pk}


def an_upload(ids):
    upload = uploads.receive(SimpleUploadedFile(*FLEET), User.objects.get(pk=ids["user"]), "", {})
    uploads.keep(upload)
    return {"upload": upload.pk}


def marking_seen():
    return {"ids": [f"notice-{rows('platforms.Notice')[0].pk}"]}


def a_buyer(ids):
    return {"buyer": rows("accounts.Organization").create(name="Buyer Oil").pk}


def a_token(ids):
    return {"token": ApiToken.issue(User.objects.get(username="viewer"), "Spare")[0].pk}


def the_revision(ids):
    return {"revision": drafts.revision_of(drafts.draft_of(POLICY))}


def a_stricter_draft():
    document = drafts.document_of(drafts.draft_of(POLICY))
    document["guidelines"]["marginal"]["intercept"] += 0.01
    return {"revision": "{revision}", "document": document}


def no_study_yet(ids):
    rows("jobs.Job", kind="what_if").delete()


def the_owners_calibration(ids):
    rows("jobs.Job", pk=ids["calibration"]).update(author=ids["user"], organization=ids["organization"])


def a_typed_calibration():
    return untouched(SchemaForm(ANALYSES["calibration"].job_type, initial=example_job("calibration")))


by_regulator, by_administrator = partial(Write, by="regulator"), partial(Write, by="administrator")
by_viewer = partial(Write, by="viewer")

PASSWORD, NEW_PASSWORD = "the old password", "a brand new password"
DAY = str(PASSED + timedelta(days=9))
WHY = {"reason": "A slip"}
NAMED = {"name": "Another"}
PLATFORM = NAMED | {"type": "fixed"}
PERSON = {"username": "another", "role": "viewer"}
EVENT = {"happened_on": DAY, "description": "Work"}
ON_PLATFORM = {"platform": "{platform}"}
IN_STORM = ON_PLATFORM | {"storm": "{storm}"}
ALTERNATIVE = ON_PLATFORM | NAMED | {"measures": [{"kind": "unman"}]}
SITE = NAMED | {"conditions": {k: v for k, v in example_job("site_conditions").items() if k != "kind"}}

PICTURE = File("photo.png", PHOTO + b"another")
FLEET = File("fleet.csv", f"key,name,type,water depth (m)\n{SECRET}-1,Renamed,fixed,41\n".encode())
WAVES = File("waves.csv", b"Wave height (m),Annual exceedance probability\n15,0.1\n21,0.01\n26,0.001\n")
RECORD = File("record.csv", b"Time,Hs (m)\n2020-01-01 00:00,1\n2020-01-01 01:00,2\n")
CHECKS = {"file": File("checks.csv", b"Member,Max UC\n101-202,0.9\n"), "reference_load_kn": 1000}
CURVE = b"Displacement (m),Load (kN)\n0,0\n0.1,800\n0.2,1500\n0.3,1200\n"
PUSHOVER = {"file": File("curve.csv", CURVE), "reference_load_kn": 1000}

an_example = changed("platforms.Platform", "other_platform", is_example=True)
retired = changed("platforms.Platform", "platform", retired=True)
submitted = changed("assessments.Assessment", "assessment", review="submitted")
drafted = changed("assessments.Assessment", "assessment", review="draft")
no_report = changed("assessments.Assessment", "assessment", report=None)
own_limits = changed("storms.Storm", "storm", limits={})
unused_site = without("sites.Placement")
no_orders = without("storms.Survey")

ACCOUNTS = [
    by_viewer("POST /account/", NAMED),
    by_viewer("POST /account/units/", {"units": "ft"}, page="/account/"),
    by_viewer(
        "POST /account/password/",
        {"old_password": PASSWORD, "new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD},
    ),
    by_viewer("POST /account/tokens/{token}/revoke/", given=a_token),
    by_viewer("PUT /api/v1/account/", {"units": "ft", "role": "regulator", "is_administrator": True}),
    by_viewer("PATCH /api/v1/account/", {"units": "ft", "role": "regulator", "is_administrator": True}),
    by_viewer("POST /api/v1/account/password/", {"old_password": PASSWORD, "new_password": NEW_PASSWORD}),
    by_viewer("POST /api/v1/tokens/", NAMED),
    by_viewer("DELETE /api/v1/tokens/{token}/", given=a_token),
    by_administrator("POST /users/add/", PERSON),
    by_administrator("POST /users/{user}/", PERSON),
    by_administrator("POST /api/v1/users/", PERSON),
    by_administrator("PUT /api/v1/users/{user}/", PERSON),
    by_administrator("PATCH /api/v1/users/{user}/", PERSON),
    by_regulator("POST /organizations/add/", NAMED),
    by_regulator("POST /organizations/{organization}/", NAMED),
    by_regulator("POST /api/v1/organizations/", NAMED),
    by_regulator("PUT /api/v1/organizations/{organization}/", NAMED),
    by_regulator("PATCH /api/v1/organizations/{organization}/", NAMED),
]

REGISTER = [
    Write("POST /platforms/add/", PLATFORM),
    Write("POST /platforms/{platform}/edit/", NAMED),
    Write("POST /platforms/{platform}/delete/"),
    Write("POST /platforms/{platform}/restore/", given=retired, page="/platforms/{platform}/record/"),
    Write("POST /platforms/{platform}/forget-key/", page="/platforms/{platform}/record/"),
    by_regulator("POST /platforms/{platform}/merge/?twin={other_platform}"),
    by_regulator("POST /api/v1/platforms/{platform}/merge/", {"twin": "{other_platform}"}),
    by_regulator("POST /organizations/{organization}/merge/?into={buyer}", given=a_buyer),
    by_regulator("POST /api/v1/organizations/{organization}/merge/", {"into": "{buyer}"}, given=a_buyer),
    Write("POST /platforms/{other_platform}/sell/", {"buyer": "Buyer Oil"}),
    Write("POST /platforms/{platform}/sale/"),
    Write("POST /api/v1/transfers/", {"platform": "{other_platform}", "buyer": "Buyer Oil"}),
    by_regulator("POST /api/v1/transfers/{transfer}/confirm/"),
    Write("POST /api/v1/transfers/{transfer}/decline/"),
    Write("POST /api/v1/platforms/", PLATFORM),
    Write("PUT /api/v1/platforms/{platform}/", PLATFORM),
    Write("PATCH /api/v1/platforms/{platform}/", NAMED),
    Write("DELETE /api/v1/platforms/{platform}/"),
    Write("POST /api/v1/platforms/{platform}/restore/", given=retired),
    by_regulator("POST /reviews/changes/seen/", page="/reviews/changes/"),
    by_regulator("POST /api/v1/operator-changes/seen/", marking_seen),
    Write("POST /imports/", {"file": FLEET}),
    Write("POST /imports/{upload}/", given=an_upload),
    Write("POST /imports/{upload}/apply/", given=an_upload, page="/imports/{upload}/"),
    Write("POST /api/v1/imports/", {"file": FLEET}),
    by_regulator("POST /examples/remove/", given=an_example),
    by_regulator("DELETE /api/v1/examples/", given=an_example),
]


def _job_controls(address, name, **options):
    return [
        Write(f"POST {address}/{{{name}}}/{verb}/", given=changed("jobs.Job", name, status=status), **options)
        for verb, status in (("cancel", "queued"), ("retry", "failed"))
    ]


JOBS = [
    *_job_controls("/jobs", "analysis", page="/analyses/{analysis}/"),
    *_job_controls("/api/v1/jobs", "analysis"),
    *_job_controls("/api/v1/analyses", "analysis"),
    *_job_controls("/api/v1/fleet-runs", "fleet_run"),
    *_job_controls("/api/v1/budget-plans", "plan"),
    Write("POST /analyses/new/limit_state/?example"),
    Write("POST /api/v1/analyses/", example_job("limit_state")),
    Write("POST /api/v1/analyses/?platform={platform}", example_job("limit_state")),
]


def _record_keeping(noun, correction):
    at, withdrawn = f"{noun}s/{{{noun}}}", changed(f"inspections.{noun}", noun, withdrawn=True)
    return [
        Write(f"POST /{at}/correct/", correction | WHY),
        Write(f"POST /{at}/withdraw/", WHY),
        Write(f"POST /{at}/restore/", WHY, given=withdrawn),
        Write(f"POST /{at}/attach/", {"file": PICTURE}),
        Write(f"PATCH /api/v1/{at}/", correction | WHY),
        Write(f"POST /api/v1/{at}/withdraw/", WHY),
        Write(f"POST /api/v1/{at}/restore/", WHY, given=withdrawn),
        Write("POST /api/v1/attachments/", {"file": PICTURE, noun: f"{{{noun}}}"}),
    ]


INSPECTIONS = [
    Write("POST /platforms/{platform}/inspections/new/", {"inspected_on": DAY, "level": 1}),
    Write("POST /inspections/{inspection}/findings/new/", DENT),
    Write("POST /platforms/{platform}/repairs/new/", EVENT | {"findings": "{finding}"}),
    Write("POST /platforms/{platform}/modifications/new/", EVENT),
    Write("POST /platforms/{platform}/triggers/new/", EVENT | {"trigger": "load"}),
    Write("POST /attachments/{attachment}/remove/"),
    Write("POST /api/v1/inspections/", ON_PLATFORM | {"inspected_on": DAY, "level": 1}),
    Write("POST /api/v1/findings/", DENT | {"inspection": "{inspection}"}),
    Write("POST /api/v1/events/", ON_PLATFORM | EVENT | {"kind": "modification"}),
    Write("DELETE /api/v1/attachments/{attachment}/"),
    *_record_keeping("inspection", {"inspector": "Another"}),
    *_record_keeping("finding", {"description": "Another"}),
    *_record_keeping("event", {"description": "Another"}),
]

POLICIES = [
    by_regulator(f"POST /policies/{POLICY}/edit/guidelines/", {"guidelines.marginal.intercept": 0.5}),
    by_regulator(f"POST /policies/{POLICY}/1/restore/", page=f"/policies/{POLICY}/1/"),
    by_regulator(f"POST /policies/{POLICY}/compare/", {"note": "Stricter"}),
    by_regulator(f"POST /policies/{POLICY}/discard/", page=f"/policies/{POLICY}/compare/"),
    by_regulator(f"PUT /api/v1/policies/{POLICY}/draft/", a_stricter_draft, given=the_revision),
    by_regulator(f"DELETE /api/v1/policies/{POLICY}/draft/?revision={{revision}}", given=the_revision),
    by_regulator(
        f"POST /api/v1/policies/{POLICY}/adopt/",
        {"revision": "{revision}", "note": "Stricter"},
        given=the_revision,
    ),
]

REVIEW = {"page": "/assessments/{assessment}/"}
LEVELS = [
    Write("POST /platforms/{platform}/level-1/", as_form(PLATFORM_A) | {"reason_r2": "Only a boat landing"}),
    Write("POST /platforms/{platform}/rsr/", {"rsr": 1.5, "note": "A report"}),
    Write("POST /api/v1/assessments/", ON_PLATFORM | PLATFORM_A),
    Write("POST /assessments/{assessment}/review/", given=drafted, **REVIEW),
    by_regulator("POST /assessments/{assessment}/review/", {"comment": "Seen"}, given=submitted, **REVIEW),
    Write("POST /api/v1/assessments/{assessment}/review/", {"move": "submit"}, given=drafted),
    by_regulator("POST /api/v1/assessments/{assessment}/review/", {"move": "accept"}, given=submitted),
    Write("POST /assessments/{assessment}/withdraw/", {"comment": "A slip"}, given=without("reviews.Step")),
    Write("POST /assessments/{assessment}/report/", {"report": PICTURE}, given=no_report, **REVIEW),
    Write("POST /api/v1/assessments/{assessment}/report/", {"report": PICTURE}, given=no_report),
    by_regulator("POST /reviews/hold-improvements/", page="/reviews/"),
    by_regulator("PUT /api/v1/reviews/settings/", {"hold_improvements": True}),
    Write("POST /platforms/{platform}/jacket/", {"jacket.deck.weight_kn": 9000}),
    Write("POST /platforms/{platform}/jacket/assess/", page="/platforms/{platform}/levels-2-3/"),
    Write("POST /platforms/{platform}/jacket/damage-study/"),
    Write("POST /platforms/{platform}/unity-checks/", CHECKS),
    Write("POST /platforms/{platform}/pushover/", PUSHOVER),
    Write("PUT /api/v1/platforms/{other_platform}/jacket/", {"version": 0, "template": "four_leg"}),
    Write("POST /api/v1/platforms/{platform}/jacket/assess/"),
    Write("POST /api/v1/platforms/{platform}/jacket/damage-study/"),
    Write("POST /api/v1/platforms/{platform}/unity-checks/", CHECKS),
    Write("POST /api/v1/platforms/{platform}/pushover/", PUSHOVER),
    Write("POST /platforms/{other_platform}/level4/"),
    Write("POST /api/v1/platforms/{platform}/level4/"),
    Write("POST /analyses/fleet-runs/new/"),
    Write("POST /api/v1/fleet-runs/"),
]

SITES = [
    Write("POST /sites/new/", NAMED | {"wave.median_m": 10, "wave.log_sd": 0.3}),
    Write("POST /sites/{site}/edit/", NAMED),
    Write("POST /sites/{site}/waves/", {"file": WAVES}),
    Write("POST /sites/{site}/delete/", given=unused_site),
    Write("POST /sites/fit/", {"files": RECORD}),
    Write("POST /analyses/{analysis}/site/", NAMED),
    Write("POST /analyses/{analysis}/site/", {"site": "{site}"}),
    Write("POST /platforms/{other_platform}/site/", {"site": "{site}"}),
    Write("POST /api/v1/sites/", SITE),
    Write("PUT /api/v1/sites/{site}/", SITE),
    Write("PATCH /api/v1/sites/{site}/", NAMED),
    Write("DELETE /api/v1/sites/{site}/", given=unused_site),
    Write("POST /api/v1/sites/{site}/waves/", {"file": WAVES}),
    Write("POST /api/v1/sites/{site}/adopt/", {"analysis": "{analysis}", "use": "lognormal"}),
    Write("POST /api/v1/sites/fit/", {"files": RECORD}),
    Write("PUT /api/v1/platforms/{other_platform}/site/", {"site": "{site}"}),
]

STORMS = [
    by_regulator("POST /storms/{storm}/limits/", given=own_limits),
    by_regulator("POST /storms/{storm}/limits/?use_policy", given=own_limits),
    by_regulator("POST /storms/{storm}/delete/", given=a_spare_storm),
    by_regulator("POST /storms/{storm}/order/", given=no_orders, page="/storms/{storm}/"),
    by_regulator("POST /surveys/{survey}/withdraw/"),
    by_regulator("POST /hindcasts/{hindcast}/delete/"),
    by_regulator("PATCH /api/v1/storms/{storm}/", {"limits": None}, given=own_limits),
    by_regulator("DELETE /api/v1/storms/{storm}/", given=a_spare_storm),
    by_regulator("POST /api/v1/storms/{storm}/order/", given=no_orders),
    by_regulator("DELETE /api/v1/surveys/{survey}/"),
    by_regulator("POST /api/v1/hindcasts/", IN_STORM | {"hours": HOURS[:1]}),
    by_regulator("DELETE /api/v1/hindcasts/{hindcast}/"),
    Write("POST /platforms/{platform}/capacities/"),
    Write("POST /platforms/{platform}/observation/?storm=AL052020"),
    Write("POST /platforms/{platform}/capacities/?delete=1"),
    Write("POST /platforms/{platform}/observation/?storm=AL052020&delete=1"),
    Write("POST /api/v1/observations/", IN_STORM | {"outcome": "survival"}),
    Write("DELETE /api/v1/observations/{observation}/"),
    Write("POST /api/v1/capacities/", {"platform": "{other_platform}", "strength": STRENGTH}),
    Write("DELETE /api/v1/capacities/{platform}/"),
    by_regulator("POST /bathymetry/{grid}/delete/"),
    by_regulator("DELETE /api/v1/bathymetry/{grid}/"),
    by_regulator("POST /storms/{storm}/losses/", {"destroyed": "1"}),
    by_regulator("POST /storms/{storm}/losses/?delete=1"),
    by_regulator("POST /api/v1/loss-counts/", {"storm": "{storm}", "destroyed": 1}),
    by_regulator("DELETE /api/v1/loss-counts/{storm}/"),
    by_regulator("POST /storms/calibration/update/", page="/storms/calibration/"),
    by_regulator("POST /api/v1/loss-calibration/"),
    by_regulator("POST /storms/calibration/adopt/", given=a_loss_update, page="/storms/calibration/"),
    by_regulator("POST /api/v1/loss-calibration/adopt/", {"id": "{update}"}, given=a_loss_update),
    Write("POST /storms/calibration/"),
    Write("POST /api/v1/calibrations/"),
    Write(
        "POST /analyses/{calibration}/as-prior/", a_typed_calibration, given=the_owners_calibration, page=None
    ),
    by_regulator(
        "POST /analyses/{calibration}/adopt-bias/",
        given=the_owners_calibration,
        page="/analyses/{calibration}/",
    ),
    by_regulator(
        "POST /api/v1/analyses/{calibration}/adopt-bias/", {"policy": POLICY}, given=the_owners_calibration
    ),
]


def no_added_catalogue(ids):
    rows("risk.AddedCatalogue").update(in_force=False)


RISK = [
    by_regulator("POST /risk/catalogues/", {"thin": "on"}, given=no_added_catalogue),
    by_regulator("POST /risk/catalogues/{catalogue}/", page="/risk/"),
    by_regulator("POST /risk/constants/", page="/risk/"),
    by_regulator("POST /priority-lists/new/", {"freeze": 1}),
    by_regulator("POST /priority-lists/{priority_list}/withdraw/", WHY),
    by_regulator("POST /api/v1/priority-lists/", {"title": "Another"}),
    by_regulator("POST /api/v1/priority-lists/{priority_list}/withdraw/", WHY),
]

DRILL = {"latitude_0": "24", "longitude_0": "-90", "latitude_24": "27", "longitude_24": "-91"}
POINTS = [{"hours": hours, "latitude": 24 + hours / 8, "longitude": -90, "wind_kt": 100} for hours in (0, 24)]
FORECASTS = [
    by_regulator("POST /forecasts/", {"text": next_advisory()}),
    by_regulator("POST /forecasts/drill/", NAMED | DRILL),
    by_regulator("POST /api/v1/drills/", NAMED | {"points": POINTS}),
]

DECISIONS = [
    Write("POST /platforms/{platform}/what-if/add/", NAMED | {"unman": "on"}),
    Write(
        "POST /platforms/{platform}/what-if/keep/",
        given=a_platform_to_mend,
        page="/platforms/{platform}/what-if/",
    ),
    Write("POST /platforms/{other_platform}/what-if/work-out/", given=no_study_yet, page=None),
    Write("POST /platforms/{platform}/what-if/figures/", {"failure_cost_million": 90}),
    Write("POST /alternatives/{alternative}/", NAMED),
    Write("POST /alternatives/{alternative}/delete/"),
    Write("POST /budget/", {"budget_million": 3}),
    Write("POST /budget/{plan}/again/", page="/budget/{plan}/"),
    Write("POST /api/v1/alternatives/", ALTERNATIVE),
    Write("PUT /api/v1/alternatives/{alternative}/", ALTERNATIVE),
    Write("PATCH /api/v1/alternatives/{alternative}/", NAMED),
    Write("DELETE /api/v1/alternatives/{alternative}/"),
    Write("POST /api/v1/platforms/{other_platform}/what-if/", given=no_study_yet),
    Write("PUT /api/v1/platforms/{platform}/economics/", {"failure_cost_million": 90}),
    Write("POST /api/v1/budget-plans/", {"budget_million": 3}),
]

WRITES = [
    *ACCOUNTS,
    *REGISTER,
    *JOBS,
    *INSPECTIONS,
    *POLICIES,
    *LEVELS,
    *SITES,
    *STORMS,
    *RISK,
    *FORECASTS,
    *DECISIONS,
]
