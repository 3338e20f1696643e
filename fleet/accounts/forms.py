from typing import Any

from django import forms

from fleet.accounts.models import ApiToken, Organization, User
from fleet.accounts.rules import check_organization_name, check_user_change


class UserForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["username", "email", "role", "organization", "is_administrator", "is_active"]
        help_texts = {"username": "Letters, digits and @ . + - _", "is_active": "Clear this to bar the user."}

    def __init__(self, *args: Any, editor: User, **options: Any) -> None:
        super().__init__(*args, **options)
        self.editor = editor

    def clean(self) -> None:
        super().clean()
        check_user_change(self.instance, self.cleaned_data, self.editor)


class OrganizationForm(forms.ModelForm):
    class Meta:
        model = Organization
        fields = ["name"]

    def clean_name(self) -> str:
        return check_organization_name(self.cleaned_data["name"], self.instance)


class UnitsForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["units"]


class TokenForm(forms.ModelForm):
    class Meta:
        model = ApiToken
        fields = ["name"]
