"""The probability that a limit state falls below zero: FORM, SORM and sampling."""
