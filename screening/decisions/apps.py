from django.apps import AppConfig


class DecisionsConfig(AppConfig):
    name = "screening.decisions"

    def ready(self) -> None:
        from screening.decisions.examples import add_staneffs_alternatives
        from screening.examples.loading import examples_loaded

        examples_loaded.connect(add_staneffs_alternatives)
