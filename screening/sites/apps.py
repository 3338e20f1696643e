from django.apps import AppConfig


class SitesConfig(AppConfig):
    name = "screening.sites"

    def ready(self) -> None:
        from screening.examples.loading import examples_loaded, removing_examples
        from screening.sites import examples

        examples_loaded.connect(examples.add_site)
        removing_examples.connect(examples.remove_sites)
