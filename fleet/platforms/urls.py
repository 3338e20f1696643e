from django.urls import path

from fleet.platforms import views

urlpatterns = [
    path("platforms/add/", views.edit, name="platform-add"),
    path("platforms/<int:pk>/record/", views.record, name="platform-record"),
    path("platforms/<int:pk>/edit/", views.edit, name="platform-edit"),
    path("platforms/<int:pk>/delete/", views.delete, name="platform-delete"),
    path("platforms/<int:pk>/restore/", views.restore, name="platform-restore"),
]
