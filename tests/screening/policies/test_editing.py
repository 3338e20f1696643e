import pytest

from fleet.accounts.models import User
from reliability.screening.policy import Policy, shipped_policy
from screening.policies.drafts import FIXED, draft_of, revision_of
from screening.policies.sections import sections
from tests.fixtures.html_forms import untouched

GULF = "gulf-of-mexico"
ROOT = f"/policies/{GULF}/"


@pytest.fixture
def page(web, regulator):
    return web(regulator)


def opened(page, section):
    """Opens a section, and answers with a function that saves it with some changes."""
    address = f"{ROOT}edit/{section}/"
    sent = untouched(page.get(address).content)
    return lambda changes, to="": page.post(address + to, sent | changes)


def test_every_field_has_a_section_that_saves_unchanged(page):
    assert {field for s in sections().values() for field in s.fields} == Policy.model_fields.keys() - set(
        FIXED
    )
    for slug in sections():
        assert opened(page, slug)({}).status_code == 302
    assert draft_of(GULF).policy == shipped_policy().model_copy(update={"version": 2})


def test_opening_the_editor_starts_no_draft(page):
    opened(page, "guidelines")({}, "preview/")
    assert draft_of(GULF) is None


def test_name_hazard_and_other_sections_cannot_be_posted(page):
    opened(page, "general")(
        {"title": "Gulf", "name": "x", "hazard": "earthquake", "relation.sigma_load": "1"}
    )
    assert draft_of(GULF).policy == shipped_policy().model_copy(update={"version": 2, "title": "Gulf"})


def test_two_regulators_do_not_overwrite_each_other_unawares(page, web):
    other = web(User.objects.create_user("colleague", role="regulator"))
    mine, elsewhere = opened(page, "relation"), opened(page, "general")
    opened(other, "relation")({"relation.sigma_load": "0.7", "relation.sigma_resistance": "0.25"})
    assert elsewhere({"title": "Gulf"}).status_code == 302

    clash = mine({"relation.sigma_load": "0.5"})
    assert "It was last saved by regulator" in clash.text
    assert draft_of(GULF).policy.relation.sigma_load == 0.7
    page.post(f"{ROOT}edit/relation/", untouched(clash.content))
    assert (draft_of(GULF).policy.relation.sigma_load, draft_of(GULF).policy.title) == (0.5, "Gulf")
    assert draft_of(GULF).policy.relation.sigma_resistance == 0.25


@pytest.mark.parametrize(
    ("outcome", "named"), [("101", "Has a loop: 101 → 102 → 101"), ("199", "Is a dead end: “199”")]
)
def test_loops_and_dead_ends_are_named(page, outcome, named):
    save = opened(page, "questions")
    for to in ("", "preview/"):
        assert named in save({"questions.life.1.yes": outcome}, to).text
    assert draft_of(GULF) is None


def test_a_removed_question_takes_its_assumed_answers_along(page):
    shorter = opened(page, "questions")(
        {"~action": "remove:questions.life:1", "questions.life.0.yes": "high"}
    )
    assert page.post(f"{ROOT}edit/questions/", untouched(shorter.content)).status_code == 302
    assert {rule.question for rule in draft_of(GULF).policy.assumptions.answers} & {"101", "102"} == {"101"}


def test_only_a_regulator_sees_or_touches_a_draft(draft, web, operator, viewer):
    draft()
    for reader in map(web, (operator, viewer)):
        assert "Draft" not in reader.get("/policies/").text + reader.get(f"{ROOT}1/").text
        assert reader.get(f"{ROOT}2/").status_code == 404
        for action in ("edit/relation/", "edit/relation/preview/", "compare/", "discard/", "1/restore/"):
            assert reader.post(ROOT + action).status_code == 403


def test_a_draft_is_adopted_or_discarded_only_as_it_was_seen(page, level_lines):
    seen = {"revision": revision_of(level_lines(1, 2)), "note": "Stricter"}
    now = {"revision": revision_of(level_lines(1, 3))}
    assert "Nothing was adopted" in page.post(f"{ROOT}compare/", seen).text
    page.post(f"{ROOT}discard/", seen)
    assert draft_of(GULF)
    page.post(f"{ROOT}discard/", now)
    assert "has no draft" in page.get(f"{ROOT}compare/").text


def test_discarding_or_replacing_a_draft_asks_first(page, level_lines, adopt):
    level_lines(1, 2)
    adopt()
    assert "data-confirm" not in page.get(f"{ROOT}1/").text
    level_lines(1, 3)
    assert 'data-confirm="Discard every change' in page.get(f"{ROOT}compare/").text
    assert 'data-confirm="Replace the draft?' in page.get(f"{ROOT}1/").text


def test_going_back_is_a_new_version(page, level_lines, adopt):
    level_lines(1, 2)
    adopt()
    assert "Lines placed by hand, new row 1" in page.get(f"{ROOT}2/").text
    page.post(f"{ROOT}1/restore/", untouched(page.get(f"{ROOT}1/").content))
    assert draft_of(GULF).policy == shipped_policy().model_copy(update={"version": 3})
