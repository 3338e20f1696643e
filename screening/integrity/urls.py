from django.urls import path
from django.views.decorators.http import require_safe

from screening.integrity import views

urlpatterns = [
    path("inspections/", views.due, name="inspections"),
    path("inspections/due.xlsx", views.due_sheet, name="due-sheet"),
    path("inspections/findings/", views.open_findings, name="open-findings"),
    path("inspections/latest/", views.latest, name="latest-inspections"),
    path("inspections/report/", views.yearly_report, name="yearly-report"),
    path("platforms/<int:pk>/inspections/", views.platform_inspections, name="platform-inspections"),
    path("platforms/<int:pk>/timeline/", views.timeline, name="platform-timeline"),
    path(
        "platforms/<int:pk>/storms/", require_safe(views.timeline), {"kind": "storm"}, name="platform-storms"
    ),
]
