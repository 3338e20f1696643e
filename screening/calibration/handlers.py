"""Registers the background job that updates the loss model's constants."""

from fleet.jobs.registry import register
from screening.calibration.loss_fit import UPDATE

register(UPDATE)
