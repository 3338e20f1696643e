from django.apps import AppConfig


class IntegrityConfig(AppConfig):
    name = "screening.integrity"

    def ready(self) -> None:
        from fleet.inspections.editing import records_changed
        from fleet.platforms.editing import platforms_changed
        from screening.assessments.standing import standings_refreshed
        from screening.assessments.suggestions import SUGGESTERS
        from screening.examples.loading import examples_loaded
        from screening.integrity import condition, examples, schedule, triggers

        SUGGESTERS.append(condition.suggest_scores)
        records_changed.connect(triggers.follow_records)
        standings_refreshed.connect(schedule.refresh_schedules)
        platforms_changed.connect(schedule.schedule_new_platforms)
        examples_loaded.connect(examples.add_lili_findings)
