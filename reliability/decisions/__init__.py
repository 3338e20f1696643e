"""From verdicts to decisions: what a measure buys, what a failure costs, and where a budget goes."""
