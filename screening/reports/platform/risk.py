"""The part of a platform's report that gives its yearly chance of loss."""

from django.utils.text import capfirst

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from screening.risk.detail import risk_detail
from screening.risk.wording import one_in
from toolkit.pdf import blocks
from toolkit.pdf.blocks import Story
from toolkit.pdf.tables import facts
from toolkit.pdf.text import SMALL, paragraph
from toolkit.presentation import Chart, Table, Tone
from toolkit.web.tags import length, percent


def risk(platform: Platform, user: User) -> Story:
    """Its chance of loss with the reason, its hazard curve and the storms that it has stood in."""
    detail = risk_detail(platform, user)
    yield from blocks.section("Its risk in storms", 160)
    if detail.risk.no_figure:
        yield paragraph(f"It has no yearly chance of loss. {detail.reason}")
        return
    lead = f"Its chance of being destroyed by a storm is {one_in(detail.risk.annual_chance)} a year"
    yield blocks.callout(lead, [detail.reason], Tone())
    yield facts(detail.facts.items())
    yield paragraph(f"{detail.left_out} This chance ranks platforms, and is no verdict.", SMALL)
    if chart := detail.chart:
        yield blocks.chart(Chart("How often high waves come", chart, f"Modelled, from {detail.waves_from}."))
    rows = [
        [capfirst(s.title), str(length(s.hs_m, 1)), str(length(s.wave_m, 1)), percent(s.credit)]
        for s in detail.storms
    ]
    headings = ["Storm", "Significant wave", "Largest wave", "Counts as survived"]
    yield from blocks.table(Table("The worst storms that it has stood in", headings, rows))
