"""The pages on which an operator reports a sale, and a regulator decides on it."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from fleet.accounts.access import SignedIn, require_editor
from fleet.accounts.models import Organization
from fleet.accounts.rules import find_organization
from fleet.platforms import transfers
from fleet.platforms.models import Transfer
from fleet.platforms.views.record import platform_or_404
from reliability.schema import Refusal
from toolkit.web.forms import add_refusal, field_for
from toolkit.web.kept_typing import not_saved, typing_in


class SaleForm(forms.ModelForm):
    class Meta:
        model = Transfer
        fields = ["buyer", "sold_on", "note"]
        formfield_callback = field_for


class DecisionForm(forms.Form):
    buyer = forms.CharField(
        max_length=200,
        widget=forms.TextInput({"list": "organizations"}),
        help_text="Correct it if the buyer is on this site under another name.",
    )
    comment = forms.CharField(
        max_length=1_000, required=False, help_text="The seller sees it if you decline."
    )


@require_http_methods(["GET", "HEAD", "POST"])
def report(request: SignedIn, pk: int) -> HttpResponse:
    """Take an operator's report that it has sold a platform."""
    platform = platform_or_404(request, pk)
    transfers.require_seller(request.user)
    form = SaleForm(request.POST or None)
    if form.is_valid():
        try:
            transfers.report_sale(platform, request.user, **form.cleaned_data)
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            return redirect("platform-record", pk)
    context = {
        "title": f"Report the sale of {platform.label}",
        "lead": "It stays yours until a regulator confirms the sale. The buyer then gets it, with all its "
        "records, and you no longer see it.",
        "button": "Report the sale",
    }
    return render(
        request, "form_page.html", context | {"form": form, "back": reverse("platform-record", args=[pk])}
    )


@require_http_methods(["GET", "HEAD", "POST"])
def decide(request: SignedIn, pk: int) -> HttpResponse:
    """Show a platform's waiting sale, which a regulator confirms or declines, or its seller withdraws."""
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    sales = platform.transfers.waiting().select_related("seller", "author")
    sale = sales.first()
    if not sale or request.POST.get("sale", str(sale.pk)) != str(sale.pk):
        why = "That sale no longer awaits a decision."
        if typing_in(request):
            return not_saved(request, why)
        messages.warning(request, why)
        return redirect("platform-record", pk)
    form = DecisionForm(request.POST or None, initial={"buyer": sale.buyer})
    try:
        if request.method == "POST" and not request.user.is_regulator:
            transfers.decline_sale(sale, request.user)
            messages.success(request, "The report of the sale is withdrawn.")
            return redirect("platform-record", pk)
        if form.is_valid():
            if "confirm" in request.POST:
                transfers.confirm_sale(sale, request.user, **form.cleaned_data)
                messages.success(request, f"{platform.label} now belongs to {sale.buyer}.")
            else:
                transfers.decline_sale(sale, request.user, form.cleaned_data["comment"])
                messages.success(request, f"{platform.label} stays with {sale.seller}.")
            return redirect("operator-changes")
    except Refusal as refusal:
        add_refusal(form, refusal)
    context = {"platform": platform, "sale": sale, "form": form}
    if request.user.is_regulator:
        context |= {
            "buyer": find_organization(sale.buyer),
            "names": Organization.objects.filter(is_example=False),
        }
    return render(request, "platforms/sale.html", context)
