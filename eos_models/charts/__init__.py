"""The psychrometric chart and the Mollier diagram, for any model at any pressure."""

from .kinds import mollier_diagram, psychrometric_chart

__all__ = ["mollier_diagram", "psychrometric_chart"]
