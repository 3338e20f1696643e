"""The capacity bias that a regulator has adopted from a calibration."""

from typing import Annotated

from pydantic import Field

from reliability.schema import Label, Model, Number, about


class BiasFactor(Model):
    mean: Annotated[Number, Field(ge=0.05, le=20), about("Mean", help="True over computed capacity.")]
    cov: Annotated[Number, Field(ge=0, le=1), about("COV")]


class Bias(Model):
    """It changes no verdict by itself: a platform's Level 4 analysis uses it only when asked to."""

    jacket: Annotated[BiasFactor, about("Jacket")]
    foundation_lateral: Annotated[BiasFactor, about("Foundation, lateral")]
    foundation_axial: Annotated[BiasFactor, about("Foundation, axial")]
    source: Annotated[Label, about("Source", help="The calibration or report that it comes from.")] = ""
