"""The chance that storms destroy platforms, calibrated on real losses. See docs/methods/risk.md."""
