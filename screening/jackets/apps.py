from django.apps import AppConfig


class JacketsConfig(AppConfig):
    name = "screening.jackets"

    def ready(self) -> None:
        from screening.examples.loading import examples_loaded
        from screening.jackets.examples import add_example_jacket

        examples_loaded.connect(add_example_jacket)
