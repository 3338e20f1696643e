from django.urls import path

from screening.analyses import views
from screening.analyses.level4 import fleet_views
from screening.analyses.level4.views import platform_level4

urlpatterns = [
    path("analyses/", views.index, name="analyses"),
    path("analyses/new/<slug:kind>/", views.new_analysis, name="analysis-form"),
    path("analyses/<int:pk>/", views.analysis_page, name="analysis"),
    path("analyses/<int:pk>/job.json", views.download, {"part": "job"}, name="analysis-job"),
    path("analyses/<int:pk>/result.json", views.download, {"part": "result"}, name="analysis-result"),
    path("analyses/fleet-runs/new/", fleet_views.new_run, name="fleet-run"),
    path("analyses/fleet-runs/<int:pk>/", fleet_views.run_page, name="fleet-run-result"),
    path("analyses/fleet-runs/<int:pk>/entries.xlsx", fleet_views.run_sheet, name="fleet-run-sheet"),
    path("platforms/<int:pk>/level4/", platform_level4, name="platform-level4"),
]
