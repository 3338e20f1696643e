import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from fleet.importing import models, uploads
from fleet.importing.models import Upload
from fleet.jobs.models import Job, Worker
from fleet.platforms.models import Platform

TWO = "name,legs\nA,4\nB,8"


def file(content):
    return SimpleUploadedFile("fleet.csv", content.encode())


def previewed(client, content):
    return client.post("/imports/", {"file": file(content)}, follow=True)


def apply(client, page, **fields):
    fields = {"fingerprint": page.context["plan"].fingerprint, **fields}
    return client.post(f"/imports/{page.context['upload'].pk}/apply/", fields)


@pytest.fixture
def worker(db, monkeypatch):
    monkeypatch.setattr(uploads, "ROWS_FOR_A_JOB", 2)
    Worker.objects.create(name="test", seen_at=timezone.now())


def test_a_preview_writes_nothing_and_a_double_submit_imports_once(web, operator):
    client = web(operator)
    page = previewed(client, "name\n<b>A</b>\n<b>A</b>")
    assert "2 to add" in page.text and "<b>" not in page.text
    assert not Platform.objects.exists()
    apply(client, page)
    assert "Imported: 2 new" in client.get(apply(client, page).url).text
    assert Platform.objects.visible_to(operator).count() == 2
    assert not Upload.objects.get().content


def test_a_stale_preview_writes_nothing(web, regulator, add_platform):
    client = web(regulator)
    page = previewed(client, TWO)
    add_platform("A", legs=6)
    again = client.get(apply(client, page).url)
    assert "changed since the preview" in again.text and "Legs: 6 →" in again.text
    assert Platform.objects.get().legs == 6


def test_bad_rows_are_skipped_only_by_choice(web, regulator):
    client = web(regulator)
    page = previewed(client, "name,legs\nA,4\nB,many")
    assert "“many” is not a number" in page.text
    apply(client, page)
    assert not Platform.objects.exists()
    apply(client, page, skip_bad_rows="on")
    assert Platform.objects.get().name == "A"


def test_an_unreadable_file_or_setting_says_why(web, regulator):
    client = web(regulator)
    assert "not closed" in previewed(client, 'name\n"A\nB').text
    url = previewed(client, TWO).context["upload"].get_absolute_url()
    assert "should be one of" in client.post(url, {"set-encoding": "morse"}, follow=True).text
    assert "2 to add" in client.post(url, follow=True).text


def test_an_upload_is_its_senders_alone(web, api, operator, teammate, outsider, viewer):
    page = previewed(web(operator), TWO)
    for user in (teammate, outsider, viewer):
        assert web(user).get(page.context["upload"].get_absolute_url()).status_code == 404
        assert apply(web(user), page).status_code == 404
    assert previewed(web(viewer), TWO).status_code == 403
    assert api(viewer).post("/api/v1/imports/", {"file": file(TWO)}, "multipart").status_code == 403


def test_old_uploads_are_discarded(web, operator, monkeypatch):
    monkeypatch.setattr(models, "KEPT_PER_USER", 1)
    pages = [previewed(web(operator), TWO) for _ in range(2)]
    assert Upload.objects.get() == pages[1].context["upload"]


def test_a_large_file_goes_to_a_worker_once(web, operator, outsider, worker, run_jobs):
    client = web(operator)
    page = previewed(client, TWO)
    url = apply(client, page).url
    assert apply(client, page).url == url
    assert "Waiting for a worker" in client.get(url).text
    assert web(outsider).get(url).status_code == 404
    assert not Platform.objects.exists()
    run_jobs()
    assert "Imported: 2 new" in client.get(url).text
    assert Platform.objects.visible_to(operator).count() == 2


def test_a_job_writes_nothing_for_a_user_who_has_lost_the_right(api, operator, worker, run_jobs):
    answer = api(operator).post("/api/v1/imports/", {"file": file(TWO)}, "multipart")
    assert (answer.status_code, answer.json()["status"]) == (202, "queued")
    operator.role = "viewer"
    operator.save()
    run_jobs()
    assert "cannot import" in Job.objects.get().error
    assert not Platform.objects.exists()


def test_the_api_previews_asks_and_imports(api, regulator):
    def post(path, **fields):
        content = "name,depth\nA,100\nB,deep"
        return api(regulator).post(f"/api/v1/imports/{path}", {"file": file(content), **fields}, "multipart")

    (asked,) = (setting for setting in post("preview/").json()["settings"] if setting["question"])
    assert (asked["name"], asked["choices"]) == ("unit:water_depth_m", ["m", "ft"])
    feet = '{"unit:water_depth_m": "ft"}'
    assert post("", options=feet).json() == {"row 3, depth": ["“deep” is not a number."]}
    assert all(post("", options=bad).status_code == 400 for bad in ("[]", '{"unit": 1}', "[" * 5_000))
    assert not Platform.objects.exists()
    assert post("", options=feet, skip_bad_rows=True).json()["new"] == 1
    assert Platform.objects.get().water_depth_m == 30.48


@pytest.mark.browser
def test_correcting_how_a_file_was_read(browse, regulator):
    page = browse(regulator)
    page.goto("/imports/?kind=platforms")
    content = b"Rig;Depth;Installed\nA;100,5;3/4/1985"
    page.get_by_label("File").set_input_files({"name": "own.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Rig").select_option("name")
    page.get_by_label("Unit of “Depth”").select_option("ft")
    page.get_by_label("Order of dates").select_option("dmy")
    page.get_by_role("button", name="Read it again").click()
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_text("Imported own.csv: 1 new").wait_for()
    platform = Platform.objects.get()
    assert (platform.name, platform.water_depth_m, platform.installed.month) == ("A", 30.6324, 4)
