from django.urls import path

from screening.risk import views

urlpatterns = [
    path("risk/", views.method, name="risk-method"),
    path("risk/constants/", views.return_to_constants, name="risk-constants"),
    path("risk/catalogues/", views.catalogues, name="risk-catalogues"),
    path("risk/catalogues/<int:pk>/", views.catalogue_in_force, name="risk-catalogue-in-force"),
    path("jobs/<int:pk>/catalogue/", views.catalogue_job, name="risk-catalogue-job"),
]
