from django.apps import AppConfig


class StormResponseConfig(AppConfig):
    name = "screening.storms"
    label = "storm_response"

    def ready(self) -> None:
        from screening.examples.loading import examples_loaded, removing_examples
        from screening.integrity.timeline import SOURCES
        from screening.storms.examples import add_example_storms, remove_example_storms
        from screening.storms.history import timeline_entries

        SOURCES.append(timeline_entries)
        examples_loaded.connect(add_example_storms)
        removing_examples.connect(remove_example_storms)
