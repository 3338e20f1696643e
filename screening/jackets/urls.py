from django.urls import path

from screening.jackets.views import describing, reading, sending

urlpatterns = [
    path("platforms/<int:pk>/levels-2-3/", reading.levels, name="platform-levels"),
    path("platforms/<int:pk>/jacket/", describing.edit, name="jacket-edit"),
    path("platforms/<int:pk>/jacket/template/", describing.choose_template, name="jacket-template"),
    path("platforms/<int:pk>/jacket/preview/", describing.preview, name="jacket-preview"),
    path("platforms/<int:pk>/jacket/assess/", sending.assess, name="jacket-assess"),
    path("platforms/<int:pk>/jacket/damage-study/", sending.study, name="jacket-study"),
    path("platforms/<int:pk>/unity-checks/", sending.upload, {"kind": "unity_checks"}, name="unity-checks"),
    path("platforms/<int:pk>/pushover/", sending.upload, {"kind": "pushover"}, name="pushover"),
]
