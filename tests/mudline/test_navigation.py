"""Follow the links from the dashboard, one page of each route, as each role."""

import html
import re
from urllib.parse import urljoin, urlsplit

import pytest
from django.urls import resolve, reverse

from mudline.navigation import section_of
from screening.examples.loading import load_examples

DOWNLOAD = re.compile(r"\.\w+$|/export/$|/schema/$")


def current_in(page, navigation):
    links = "".join(re.findall(rf'<nav[^>]* aria-label="(?:{navigation})">(.*?)</nav>', page, re.DOTALL))
    return re.findall(r'aria-current="page">([^<]+)', links)


def pages_reached(client):
    waiting, routes = ["/"], {"dashboard"}
    for url in waiting:
        response = client.get(url, follow=True)
        assert response.status_code == 200, url
        page = response.content.decode()
        yield url, page
        for href in re.findall(r'<a [^>]*href="([^"#]+)', page):
            link = urljoin(url, html.unescape(href))
            _, host, path, *_ = urlsplit(link)
            if not host and not DOWNLOAD.search(path) and (route := resolve(path).view_name) not in routes:
                routes.add(route)
                waiting.append(link)


@pytest.mark.parametrize("role", ["administrator", "operator", "viewer"])
def test_every_link_opens_for_the_role_that_sees_it_and_marks_where_it_is(role, request, web, platform):
    load_examples()
    pages = dict(pages_reached(web(request.getfixturevalue(role))))
    assert {"/sites/", "/jobs/", "/storms/calibration/", "/api/v1/docs/"} <= pages.keys()
    for url, page in pages.items():
        assert len(current_in(page, "Main|Tools and account")) == 1, url
        assert len(current_in(page, "This platform")) == page.count('aria-label="This platform"'), url


@pytest.mark.parametrize(
    ("path", "section"),
    [
        ("/", "dashboard"),
        ("/assessments/3/", "platforms"),
        ("/findings/3/", "inspections"),
        ("/jobs/3/", "jobs"),
        ("/jobs/3/import/", "import"),
        ("/jobs/3/adoption/", "policies"),
        ("/nowhere/", None),
    ],
)
def test_a_page_belongs_under_its_subject(path, section):
    assert section_of(path) == section


@pytest.mark.parametrize("noun", ["inspection", "finding", "event"])
def test_each_kind_of_inspection_record_is_under_inspections(noun):
    assert section_of(reverse(noun, args=[1])) == "inspections"
