"""Viscosity, conductivity and diffusivity, as a part: `get_model(name, transport=...)`."""

from .recipe import TRANSPORTS, PureGas, Transport

__all__ = ["TRANSPORTS", "PureGas", "Transport"]
