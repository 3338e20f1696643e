from django.urls import path, re_path

from screening.reports import views

urlpatterns = [
    path("platforms/<int:pk>/report.pdf", views.platform_report, name="platform-report"),
    path("priority-lists/<int:pk>/report.pdf", views.priority_list_report, name="priority-list-report"),
    re_path(r"^report\.(?P<extension>pdf|xlsx)$", views.fleet_report, name="fleet-report"),
]
