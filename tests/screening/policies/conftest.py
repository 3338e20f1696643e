import pytest

from screening.policies import drafts
from screening.policies.handlers import start_adoption

GULF = "gulf-of-mexico"


@pytest.fixture
def draft(regulator):
    """`draft(change)` saves the Gulf policy's draft after `change` has edited its document."""

    def save(change=lambda document: None):
        working = drafts.working_version(GULF)
        change(document := drafts.document_of(working))
        return drafts.save_draft(GULF, document, regulator, drafts.revision_of(working))

    return save


@pytest.fixture
def level_lines(draft):
    """`level_lines(1, 2)` drafts a policy that asks those RSRs at any Cf and level, so verdicts are plain."""

    def save(marginal, acceptable):
        def change(document):
            lines = document["guidelines"]
            lines["placed"] = [{"cf": cf, "marginal": marginal, "acceptable": acceptable} for cf in (0, 5)]
            lines["levels"] = [level | {"factor": 1} for level in lines["levels"]]

        return draft(change)

    return save


@pytest.fixture
def ask_to_adopt(regulator):
    return lambda: start_adoption(GULF, regulator, drafts.revision_of(drafts.draft_of(GULF)), "Stricter")


@pytest.fixture
def adopt(ask_to_adopt, run_jobs):
    def now():
        job = ask_to_adopt()
        run_jobs()
        job.refresh_from_db()
        assert job.status == "done", job.error
        return job.result

    return now


@pytest.fixture
def mild():
    """Answers that rate life and spill very low, and economic loss low."""
    return dict.fromkeys(["101", "201", "202", "204", "301", "302", "303", "304"], False)
