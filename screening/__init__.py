"""The judgments: policies, assessments, background analyses, dashboards and charts."""
