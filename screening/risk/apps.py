from django.apps import AppConfig


class RiskConfig(AppConfig):
    name = "screening.risk"

    def ready(self) -> None:
        from screening.risk import signals  # noqa: F401
