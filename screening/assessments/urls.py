from django.urls import path

from screening.assessments.views import assessing, reading

urlpatterns = [
    path("platforms/<int:pk>/", reading.platform, name="platform"),
    path("platforms/<int:pk>/level-1/", assessing.level1, name="platform-level1"),
    path("platforms/<int:pk>/level-1/preview/", assessing.level1_preview, name="platform-level1-preview"),
    path("platforms/<int:pk>/rsr/", assessing.outside_rsr, name="platform-rsr"),
    path("assessments/<int:pk>/", reading.assessment, name="assessment"),
    path("assessments/<int:pk>/job.json", reading.job_file, name="assessment-job"),
]
