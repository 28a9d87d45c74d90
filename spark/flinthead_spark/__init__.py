"""Runs flinthead pipelines on Spark DataFrames."""

from ._command import FlintheadError
from ._transform import transform

__all__ = ["FlintheadError", "transform"]
