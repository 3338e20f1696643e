from django.urls import re_path

from screening.exports import views

urlpatterns = [re_path(r"^export\.(?P<format>csv|xlsx|json)$", views.export, name="export")]
