from django.apps import AppConfig


class CalibrationConfig(AppConfig):
    name = "screening.calibration"

    def ready(self) -> None:
        from screening.calibration.runs import remove_example_calibrations
        from screening.examples.loading import removing_examples

        removing_examples.connect(remove_example_calibrations)
