from django.urls import path

from fleet.platforms.views import merging, record, sales

urlpatterns = [
    path("platforms/add/", record.edit, name="platform-add"),
    path("platforms/<int:pk>/record/", record.show, name="platform-record"),
    path("platforms/<int:pk>/edit/", record.edit, name="platform-edit"),
    path("platforms/<int:pk>/delete/", record.delete, name="platform-delete"),
    path("platforms/<int:pk>/restore/", record.restore, name="platform-restore"),
    path("platforms/<int:pk>/forget-key/", record.forget_key, name="platform-forget-key"),
    path("platforms/<int:pk>/merge/", merging.merge_twins, name="platform-merge"),
    path("platforms/<int:pk>/sell/", sales.report, name="platform-sell"),
    path("platforms/<int:pk>/sale/", sales.decide, name="platform-sale"),
    path("organizations/<int:pk>/merge/", merging.merge_organization, name="organization-merge"),
]
