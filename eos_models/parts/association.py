"""Wertheim's term for hydrogen bonds. Only water has sites, so it has a closed form."""

from ..symbolic import Num, log, sqrt


def association(sites: int, x_w: Num, rho_Delta: Num) -> Num:
    """a_res/(R T). Half of the sites are donors, and Delta is the strength of one bond."""
    X = 2.0 / (1.0 + sqrt(1.0 + 2.0 * sites * x_w * rho_Delta))
    return sites * x_w * (log(X) - 0.5 * X + 0.5)
