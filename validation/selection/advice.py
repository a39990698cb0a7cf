"""Few, wide ranges with round boundaries, each for the cheapest model that is sound there."""

from itertools import takewhile

import numpy as np

from ..references.answers import Source
from .search import Search, Segment, joined

# As ratios of pressure: the least range that is worth a row, and the least over which a model
# must hold for that to be more than a chance cancelling of its errors.
_WORTH_A_ROW, _NO_CHANCE = 1.5, 2.0


class Advice(Search):
    """The reference is the last resort. No model can be promised where it cannot."""

    digits = 2

    def divide(self) -> list[Segment]:
        segments, (low, end) = [], self.p
        beyond = [_NO_CHANCE**0.5, _NO_CHANCE]
        self._ladder = sorted(
            {*self.pressures, *(self.rounded(p) for x in beyond for p in (low / x, end * x))}
        )
        self.survey.on_grid(self._ladder)
        while low < end:
            segments.append(segment := self._from(low))
            low = segment.p_max
        segments = joined(segments)
        for i in range(1, len(segments) - 1):  # The last is short only where the user's range ends.
            segments[i - 1 : i + 1] = self._widened(*segments[i - 1 : i + 1])
        return joined(segment for segment in segments if segment.p_min < segment.p_max)

    def _widened(self, before: Segment, segment: Segment) -> tuple[Segment, Segment]:
        """A short range, as the reference's can be, takes some or all of the one before it."""
        start = self.rounded(segment.p_max / _WORTH_A_ROW)
        start = start if start > before.p_min * _WORTH_A_ROW**0.5 else before.p_min
        short = segment.p_max < segment.p_min * _WORTH_A_ROW**0.5
        if short and segment.source and self._holds_over(segment.source, start, segment.p_min):
            self.pressures.add(start)
            return before._replace(p_max=start), segment._replace(p_min=start)
        return before, segment

    def _from(self, low: float) -> Segment:
        for position, source in enumerate(self.sources):
            if self._is_sound(source, low) and (high := self._reach(source, low, self.p[1])) > low:
                return Segment(low, self._handover(self.sources[:position], low, high), source)
        later = sorted(p for p in self.pressures if p > low)
        starts = (
            start
            for p in later[:-1]
            for source in self.sources
            if self._is_sound(source, p)
            for start in [self._reach(source, p, low)]
        )
        high = next((start for start in starts if start > low), self.p[1])
        return Segment(low, high, None)

    def _is_sound(self, source: Source, low: float) -> bool:
        if source.label == self.survey.reference.label:
            return self._holds_over(source, low, low)
        return self._holds_over(source, low, min(_WORTH_A_ROW * low, self.p[1])) and (
            self._holds_over(source, low / _NO_CHANCE, low)
            or self._holds_over(source, low, low * _NO_CHANCE)
        )

    def _holds_over(self, source: Source, low: float, high: float) -> bool:
        """At the pressures that are looked at, from one at or below `low` to one past `high`."""
        rungs = np.array(sorted({*self._ladder, *self.pressures}))
        first, last = np.searchsorted(rungs, low, "right") - 1, np.searchsorted(rungs, high)
        wanted = rungs[max(first, 0) : last + 1].tolist()
        # Where the reference's own uncertainty is too great, no model need be evaluated.
        suspects = self.survey.reference, source
        if any(self.survey.fails_on_grid(s, wanted, self.limits) for s in suspects):
            return False
        self.ratios(source, rungs.tolist())  # All at once, which is far quicker than one by one.
        return self.holds(source, wanted)

    def _reach(self, source: Source, start: float, limit: float) -> float:
        """How far from `start` towards `limit` the model holds, to a round pressure."""

        def last_good(pressures: list[float]) -> float:
            pressures = sorted(pressures, reverse=limit < start)
            pairs = zip(pressures, self.ratios(source, pressures), strict=True)
            return [start, *(p for p, _ in takewhile(lambda pair: pair[1] <= 1.0, pairs))][-1]

        rungs = [p for p in self.pressures if min(start, limit) <= p <= max(start, limit)]
        good = last_good(rungs)
        if good != limit:
            bad = min(
                (p for p in rungs if (p - good) * (limit - start) > 0.0),
                key=lambda p: abs(p - good),
            )
            good = last_good([good, *self._round_between(*sorted((good, bad)))])
        self.pressures.add(good)
        return good

    def _handover(self, cheaper: list[Source], low: float, high: float) -> float:
        """Where a cheaper model can take over for good, as it may once the steam is diluted."""
        for source in cheaper:
            if self._holds_over(source, high / _NO_CHANCE, high):
                start = self._reach(source, high, low)
                if low < start <= high / _NO_CHANCE and self._is_sound(source, start):
                    return start
        return high

    def _round_between(self, low: float, high: float) -> list[float]:
        return sorted(
            p for p in set(map(self.rounded, np.geomspace(low, high, 60))) if low < p < high
        )
