from django.urls import path

from screening.sites.views import loading, placed, stored

urlpatterns = [
    path("sites/", stored.site_list, name="sites"),
    path("sites/new/", stored.edit, name="site-new"),
    path("sites/preview/", stored.preview, name="site-preview"),
    path("sites/fit/", loading.fit_record, name="site-record"),
    path("sites/<int:pk>/", stored.site_page, name="site"),
    path("sites/<int:pk>/edit/", stored.edit, name="site-edit"),
    path("sites/<int:pk>/waves/", loading.import_waves, name="site-waves"),
    path("sites/<int:pk>/delete/", stored.delete, name="site-delete"),
    path("platforms/<int:pk>/site/", placed.platform_site, name="platform-site"),
    path("analyses/<int:pk>/site/", loading.adopt, name="site-adopt"),
]
