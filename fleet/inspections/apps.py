from django.apps import AppConfig
from django.db.models.signals import post_delete


class InspectionsConfig(AppConfig):
    name = "fleet.inspections"

    def ready(self) -> None:
        from fleet.inspections.attachments import delete_file

        post_delete.connect(delete_file, self.get_model("Attachment"))
