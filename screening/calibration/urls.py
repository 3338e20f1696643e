from django.urls import path

from screening.calibration import loss_views, platform_views, views

urlpatterns = [
    path("storms/calibration/", views.calibration, name="calibration"),
    path("storms/calibration/update/", loss_views.update, name="loss-update"),
    path("storms/calibration/adopt/", loss_views.adopt, name="loss-adopt"),
    path("storms/<int:pk>/losses/", loss_views.loss_count, name="storm-losses"),
    path("analyses/<int:pk>/adopt-bias/", views.adopt, name="calibration-adopt"),
    path("analyses/<int:pk>/as-prior/", views.continue_from, name="calibration-continue"),
    path("platforms/<int:pk>/capacities/", platform_views.capacities, name="platform-capacities"),
    path("platforms/<int:pk>/observation/", platform_views.observation, name="platform-observation"),
]
