from django.urls import path

from screening.priorities import views

urlpatterns = [
    path("priority-lists/", views.priority_lists, name="priority-lists"),
    path("priority-lists/new/", views.new_list, name="priority-list-new"),
    path("priority-lists/<int:pk>/", views.priority_list, name="priority-list"),
    path("priority-lists/<int:pk>/withdraw/", views.withdraw, name="priority-list-withdraw"),
]
