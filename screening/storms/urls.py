from django.urls import path

from screening.storms import deletion_views, exports, survey_views, views

urlpatterns = [
    path("storms/", views.storm_list, name="storms"),
    path("storms/<int:pk>/", views.storm_page, name="storm"),
    path("storms/<int:pk>/replay/", views.storm_page, {"replay": True}, name="storm-replay"),
    path("storms/<int:pk>/waves/", views.wave_progress, name="storm-waves"),
    path("storms/<int:pk>/export/", exports.export_ranking, name="storm-export"),
    path("storms/<int:pk>/surveys/export/", exports.export_surveys, name="storm-surveys-export"),
    path("storms/<int:pk>/limits/", views.edit_limits, name="storm-limits"),
    path("storms/<int:pk>/delete/", views.delete, name="storm-delete"),
    path("storms/<int:pk>/surveys/", survey_views.survey_list, name="storm-surveys"),
    path("storms/<int:pk>/order/", survey_views.order, name="storm-order"),
    path("surveys/<int:pk>/withdraw/", survey_views.withdraw, name="survey-withdraw"),
    path("hindcasts/<int:pk>/delete/", deletion_views.delete_hindcast, name="hindcast-delete"),
    path("bathymetry/<int:pk>/delete/", deletion_views.delete_bathymetry, name="bathymetry-delete"),
]
