from django.urls import path

from fleet.importing import views

urlpatterns = [
    path("imports/", views.upload, name="import"),
    path("imports/<int:pk>/", views.preview, name="import-preview"),
    path("imports/<int:pk>/apply/", views.apply, name="import-apply"),
    path("jobs/<int:pk>/import/", views.job_page, name="import-job"),
]
