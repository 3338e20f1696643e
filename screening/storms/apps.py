from django.apps import AppConfig


class StormResponseConfig(AppConfig):
    name = "screening.storms"
    label = "storm_response"
