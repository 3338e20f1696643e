from django.urls import path, re_path

from screening.forecasts.views import entry, forecast

urlpatterns = [
    path("forecasts/", entry.forecasts, name="forecasts"),
    path("forecasts/drill/", entry.drill, name="drill"),
    path("storms/<int:pk>/forecast/", forecast.forecast_page, name="storm-forecast"),
    re_path(
        r"^storms/(?P<pk>[0-9]{1,18})/forecast\.(?P<extension>pdf|xlsx|csv)$",
        forecast.forecast_file,
        name="storm-forecast-file",
    ),
]
