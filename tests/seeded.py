"""Hypothesis, set to try the same examples on every run."""

from hypothesis import HealthCheck, example, given, settings, strategies

__all__ = ["example", "given", "settings", "strategies"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
