from django.urls import path

from fleet.inspections import views
from fleet.inspections.choices import EventKind

urlpatterns = [
    path("platforms/<int:pk>/inspections/new/", views.add_inspection, name="add-inspection"),
    path("inspections/<int:pk>/findings/new/", views.add_finding, name="add-finding"),
    path("attachments/<int:pk>/", views.attachment, name="attachment"),
    path("attachments/<int:pk>/remove/", views.detach, name="remove-attachment"),
    *(
        path(f"platforms/<int:pk>/{kind}s/new/", views.add_event, {"kind": kind}, name=f"add-{kind}")
        for kind in EventKind
    ),
]
for model in views.FORMS:
    noun, of = model.__name__.lower(), {"model": model}
    urlpatterns += [
        path(f"{noun}s/<int:pk>/", views.record, of, name=noun),
        path(f"{noun}s/<int:pk>/correct/", views.correct, of, name=f"correct-{noun}"),
        path(
            f"{noun}s/<int:pk>/withdraw/", views.withdraw, of | {"withdrawn": True}, name=f"withdraw-{noun}"
        ),
        path(f"{noun}s/<int:pk>/restore/", views.withdraw, of | {"withdrawn": False}, name=f"restore-{noun}"),
        path(f"{noun}s/<int:pk>/attach/", views.attach, of, name=f"attach-to-{noun}"),
    ]
