from django.apps import AppConfig


class StormResponseConfig(AppConfig):
    name = "screening.storms"
    label = "storm_response"

    def ready(self) -> None:
        from screening.integrity.timeline import SOURCES
        from screening.storms import signals  # noqa: F401
        from screening.storms.history import timeline_entries

        SOURCES.append(timeline_entries)
