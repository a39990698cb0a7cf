"""Compression with intercooling and aftercooling."""

from dataclasses import dataclass
from typing import Any

from ..errors import InputError, quietly
from ..states.state import State
from .heating import cool
from .result import Process, air_stream, flow, like, number, refuse_where


@dataclass(frozen=True, eq=False, kw_only=True)
class Compression(Process):
    discharge: State
    """The air as it leaves the last stage, before the aftercooler."""

    @property
    def pressure_dew_point(self) -> Any:
        """The dew point of the delivered air at its pressure, K.

        `discharge.T_dp` is the temperature at which the aftercooler starts to condense.
        """
        return self.outlet.T_dp


def compress(
    inlet: State,
    *,
    p: Any,
    T_cooler: Any = None,
    efficiency: Any = 1.0,
    stages: int = 1,
    mass_flow: Any = 1.0,
) -> Compression:
    """Compress adiabatically to p, in stages of equal ratio, with an isentropic efficiency.

    With T_cooler, the air is cooled to it after every stage, and the condensate is drained.
    """
    inlet, mass_flow = air_stream(inlet), flow(mass_flow)
    p, efficiency = number("p", p, "Pa"), number("efficiency", efficiency, "1", 0.01, 1.0)
    refuse_where(p < inlet.p, "p = {} Pa is below the inlet's pressure.", p)
    if isinstance(stages, bool) or not isinstance(stages, int) or not 1 <= stages <= 100:
        raise InputError(f"stages must be a whole number from 1 to 100, not {stages!r}.")
    air, work = inlet, 0.0
    coolers = []
    for stages_left in reversed(range(stages)):
        p_stage = p * (inlet.p / p) ** (stages_left / stages)
        with quietly():
            ideal = like(air, p=p_stage, s=air.s, W=air.W)
        discharge = like(air, p=p_stage, h=air.h + (ideal.h - air.h) / efficiency, W=air.W)
        work += mass_flow * (discharge.h - air.h)
        air = discharge
        if T_cooler is not None:
            coolers.append(cool(discharge, T=T_cooler, mass_flow=mass_flow))
            air = coolers[-1].outlet
    totals = {
        name: sum((getattr(cooler, name) for cooler in coolers), 0.0)
        for name in ("heat", "water", "water_enthalpy")
    }
    return Compression((inlet,), air, mass_flow, work=work, discharge=discharge, **totals)
