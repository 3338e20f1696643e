from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fleet.inspections import attachments
from fleet.inspections.models import Attachment

PDF, PNG = b"%PDF-1.7\nreport", b"\x89PNG\r\n\x1a\nphoto"


def zipped(*names):
    with ZipFile(buffer := BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, "")
    return buffer.getvalue()


@pytest.fixture
def stored(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return lambda: [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.fixture
def upload(stored, web, operator, platform, survey):
    url, client = f"{survey(platform).get_absolute_url()}attach/", web(operator)
    return lambda *files: client.post(url, {"file": [SimpleUploadedFile(*file) for file in files]})


def test_only_those_who_see_the_platform_fetch_a_file(upload, web, api, client, viewer, outsider):
    upload(("Survey «1».pdf", PDF))
    url = Attachment.objects.get().get_absolute_url()
    response = web(viewer).get(url)
    assert response.getvalue() == api(viewer).get(f"/api/v1{url}file/").getvalue() == PDF
    assert response["Content-Disposition"].startswith("attachment")
    assert (
        response["X-Content-Type-Options"] == "nosniff" and "sandbox" in response["Content-Security-Policy"]
    )
    assert web(outsider).get(url).status_code == api(outsider).get(f"/api/v1{url}file/").status_code == 404
    assert client.get(url).status_code == 302


def test_the_content_decides_the_type_and_the_name(upload):
    upload(("photo.html", PNG), ("report", zipped("word/document.xml")))
    assert [(a.name, a.is_image) for a in Attachment.objects.all()] == [
        ("photo.png", True),
        ("report.docx", False),
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"<svg></svg>", "not a kind of file"),
        (zipped("notes.txt"), "not a kind of file"),
        (zipped("word/document.xml", "word/vbaProject.bin"), "not a kind of file"),
        (b"PK\x03\x04 cut short", "not a kind of file"),
        (PDF * 100, "larger than"),
        (b"", "empty"),
    ],
    ids=["svg", "zip", "macros", "broken", "large", "empty"],
)
def test_one_bad_file_stores_none(upload, stored, monkeypatch, content, words):
    monkeypatch.setattr(attachments, "MAX_BYTES", 1000)
    assert words in upload(("good.pdf", PDF), ("photo.jpg", content)).text
    assert not stored() and not Attachment.objects.exists()


def test_a_failure_leaves_no_file(upload, stored, monkeypatch):
    monkeypatch.setattr(attachments, "revision", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        upload(("good.pdf", PDF))
    assert not stored() and not Attachment.objects.exists()


def test_the_api_attaches_and_removes(
    stored, api, operator, platform, survey, django_capture_on_commit_callbacks
):
    client, inspection = api(operator), survey(platform)
    body = {"inspection": inspection.pk, "file": SimpleUploadedFile("a.pdf", PDF)}
    made = client.post("/api/v1/attachments/", body, format="multipart").json()
    assert (made["size_bytes"], len(stored())) == (len(PDF), 1)
    with django_capture_on_commit_callbacks(execute=True):
        assert client.delete(f"/api/v1/attachments/{made['id']}/").status_code == 204
    assert not stored()
    assert client.get(f"/api/v1/inspections/{inspection.pk}/trail/").json()[0]["reason"] == "a.pdf"
