from django.urls import path

from screening.assessments.views import create, detail

urlpatterns = [
    path("platforms/<int:pk>/", detail.platform, name="platform"),
    path("platforms/<int:pk>/level-1/", create.level1, name="platform-level1"),
    path("platforms/<int:pk>/level-1/preview/", create.level1_preview, name="platform-level1-preview"),
    path("platforms/<int:pk>/rsr/", create.outside_rsr, name="platform-rsr"),
    path("assessments/<int:pk>/", detail.assessment, name="assessment"),
    path("assessments/<int:pk>/report/", detail.report_file, name="assessment-report"),
    path("assessments/<int:pk>/job.json", detail.job_file, name="assessment-job"),
]
