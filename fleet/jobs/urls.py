from django.urls import path

from fleet.jobs import queue, views

urlpatterns = [
    path("jobs/", views.job_list, name="jobs"),
    path("jobs/<int:pk>/", views.job_page, name="job"),
    path("jobs/<int:pk>/progress/", views.progress, name="job-progress"),
    path("jobs/<int:pk>/cancel/", views.control, {"act": queue.cancel}, name="job-cancel"),
    path("jobs/<int:pk>/retry/", views.control, {"act": queue.retry}, name="job-retry"),
]
