"""Give earlier assessments and triggers what the rules of outdating now read."""

from django.db import migrations


def state_of(scores):
    return scores["r2"] * scores["r3"] / (scores["s2"] * scores["s3"] * scores["s4"])


def fill(apps, schema_editor):
    assessments = apps.get_model("assessments", "Assessment").objects
    assessed = assessments.filter(provisional=False).values("platform")
    rows = assessments.filter(platform__in=assessed).order_by("evidence_at", "id")
    on_record = {}
    for id, platform, provisional, scores in list(
        rows.values_list("id", "platform", "provisional", "outcome__result__factors")
    ):
        if provisional:
            on_record[platform] = state_of(scores)
        else:
            own = state_of(scores) if scores else None
            assessments.filter(pk=id).update(state_score=own, state_on_record=on_record.get(platform))
    triggers = apps.get_model("assessments", "Trigger").objects
    triggers.filter(cause__startswith="Its answers do not fit version").update(consequences_only=True)


class Migration(migrations.Migration):
    dependencies = [("assessments", "0002_gate")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
