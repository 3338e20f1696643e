"""The dashboard: a filtered fleet's risk, ranking, counts, charts and map."""
