from django.apps import AppConfig


class AssessmentsConfig(AppConfig):
    name = "screening.assessments"

    def ready(self) -> None:
        from fleet.platforms.editing import deleting_platform, platforms_changed
        from screening.assessments import register_events

        platforms_changed.connect(register_events.keep_screening_current)
        deleting_platform.connect(register_events.has_been_assessed)
