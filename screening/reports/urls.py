from django.urls import path, re_path

from screening.reports import views

urlpatterns = [
    path("platforms/<int:pk>/report.pdf", views.platform_report, name="platform-report"),
    re_path(r"^report\.(?P<extension>pdf|xlsx)$", views.fleet_report, name="fleet-report"),
]
