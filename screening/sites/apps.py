from django.apps import AppConfig


class SitesConfig(AppConfig):
    name = "screening.sites"

    def ready(self) -> None:
        from screening.sites import signals  # noqa: F401
