from django.urls import path

from screening.calibration import platform_views, views

urlpatterns = [
    path("storms/calibration/", views.calibration, name="calibration"),
    path("analyses/<int:pk>/adopt-bias/", views.adopt, name="calibration-adopt"),
    path("analyses/<int:pk>/as-prior/", views.continue_from, name="calibration-continue"),
    path("platforms/<int:pk>/capacities/", platform_views.capacities, name="platform-capacities"),
    path("platforms/<int:pk>/observation/", platform_views.observation, name="platform-observation"),
]
