from django.urls import path

from screening.assessments.reviews import operator_change_views, views

urlpatterns = [
    *operator_change_views.PAGES,
    path("reviews/", views.reviews, name="reviews"),
    path("assessments/<int:pk>/review/", views.move, name="assessment-review"),
    path("assessments/<int:pk>/withdraw/", views.withdraw, name="assessment-withdraw"),
    path("reviews/hold-improvements/", views.hold_improvements, name="hold-improvements"),
]
