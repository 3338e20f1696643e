from django.urls import path

from screening.decisions.views import budget, what_if

urlpatterns = [
    path("platforms/<int:pk>/what-if/", what_if.what_if, name="platform-what-if"),
    path("platforms/<int:pk>/what-if/add/", what_if.add, name="alternative-add"),
    path("platforms/<int:pk>/what-if/keep/", what_if.keep, name="alternative-keep"),
    path("platforms/<int:pk>/what-if/work-out/", what_if.work_out, name="what-if-work-out"),
    path("platforms/<int:pk>/what-if/figures/", what_if.figures, name="platform-figures"),
    path("jobs/<int:pk>/what-if/", what_if.study_job, name="what-if-job"),
    path("alternatives/<int:pk>/", what_if.edit, name="alternative"),
    path("alternatives/<int:pk>/delete/", what_if.delete, name="alternative-delete"),
    path("budget/", budget.budget, name="budget"),
    path("budget/<int:pk>/", budget.plan, name="budget-plan"),
    path("budget/<int:pk>/again/", budget.plan_again, name="budget-plan-again"),
    path("budget/<int:pk>/plan.xlsx", budget.plan_spreadsheet, name="budget-plan-spreadsheet"),
]
