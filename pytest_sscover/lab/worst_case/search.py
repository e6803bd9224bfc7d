"""The search for the worst case, which proposes a pattern, and perhaps a built-in family too.

The idea of searching for a pattern, and not for one costly input, is from Wei, Chen, Feng,
Ferles and Dillig, *Singularity: Pattern Fuzzing for Worst Case Complexity*. There are five steps:

1. Measure the general built-in families, which show exponential growth that patterns miss.
2. Breed patterns, and measure each at two small sizes. Only the costliest of each *niche* is kept.
   A steep pattern often starts out as a cheap one, and in a single ranking it would not survive.
3. Measure the best patterns at larger sizes, since small ones reward lower-order terms. A pattern
   on which the solver timed out is a *lead*, and is measured from the smallest size up.
4. Shrink the winner.
5. Confirm it, and any family that grows faster, at still larger sizes.
"""

import math
import time
from collections.abc import Callable, Hashable
from itertools import zip_longest
from operator import attrgetter
from random import Random

from ...core.record import Record
from ...suite.families import FAMILIES
from ...suite.families.patterns import PATTERN_FAMILY, Pattern, parse_pattern, pattern_text
from .breeding import Breeder, is_mostly_dropped, smaller_patterns, with_first_letters
from .measuring import Candidate, Curve, Measurer

_DESIGNED_FOR_SSC = ("restarts", "ladder", "extensions")
_GENERAL_FAMILIES = [name for name in FAMILIES if name not in (PATTERN_FAMILY, *_DESIGNED_FOR_SSC)]
_FIRST_PATTERN = parse_pattern("(a[1]); each i: (-a[i] a[i+1])")
_SHARE_OF_TIME_FOR_FAMILIES = 0.25
_SHARE_OF_TIME_FOR_FINALISTS = 0.15
_MOST_SECONDS_FOR_FINALISTS = 10
# The seconds that the longest run on a family should take, in steps 1, 3 and 4, and 5.
_FAMILY_BUDGET = 0.1
_FINALIST_BUDGET = 0.03
_FINAL_BUDGET = 1.0
_FINAL_BUDGET_BEFORE_VALGRIND = 0.1
# The smaller N of step 2. A time needs larger formulas than a count, to stand out from its noise.
_LITERALS_FOR_A_COUNT = 160
_LITERALS_FOR_A_TIME = 1000
_FEWEST_LITERALS = 30
_SHARE_OF_TIME_FOR_EACH_HALVING = 0.03
_RANDOM_PATTERNS_AT_FIRST = 100
_SHARE_NEW = 0.05
_SHARE_CROSSED = 0.4
_TOURNAMENT = 3
_MOST_TERMS_TOLD_APART = 12
_FINALISTS = 20
_FINALISTS_AFTER_THE_DEADLINE = 4
_FAMILIES_CONFIRMED = 3
_CLEARLY_STEEPER = 0.25
# Beyond this, the growth is likely exponential, and its exponent depends on the sizes.
_STEEPEST_EXPONENT = 6
_SCORE = attrgetter("score")


class WorstCaseSearch:
    """One search. `show` gets a few words on its progress, and `keep` each new best pattern."""

    def __init__(
        self,
        measurer: Measurer,
        seed: int,
        show: Callable[[str], None],
        keep: Callable[[Curve], None],
    ) -> None:
        self._measurer = measurer
        self._rng = Random(seed)
        self._breeder = Breeder(self._rng)
        self._show = show
        self._keep = keep
        self._families: list[Curve] = []
        self._best_of_niche: dict[Hashable, Curve] = {}
        self._seen: set[Pattern] = set()
        self.leads: dict[Pattern, Record] = {}
        """Each pattern on whose small formulas the solver timed out, with the record of that."""
        self._best = Curve(Candidate.of(_FIRST_PATTERN))
        keep(self._best)

    @property
    def patterns_tried(self) -> int:
        """The number of different patterns that have been bred."""
        return len(self._seen)

    @property
    def families_tried(self) -> int:
        """The number of built-in families that have been measured."""
        return len(self._families)

    def run(self, seconds: float) -> None:
        """Take steps 1 to 3, within about so many seconds."""
        started = time.monotonic()
        deadline = started + seconds
        for_finalists = min(_SHARE_OF_TIME_FOR_FINALISTS * seconds, _MOST_SECONDS_FOR_FINALISTS)
        self._measure_families(started + _SHARE_OF_TIME_FOR_FAMILIES * seconds)
        self._breed(deadline - for_finalists, _SHARE_OF_TIME_FOR_EACH_HALVING * seconds)
        self._measure_finalists(deadline)

    def shrink(self, max_exponent: float) -> None:
        """Leave clauses and terms out of the best pattern, for as long as its growth stays."""
        original = self._best
        if not original.slopes:
            return
        smaller = smaller_patterns(original.candidate.pattern)
        position = refusals = 0
        while refusals < len(smaller):
            curve = self._climb(smaller[position % len(smaller)])
            if keeps_growth(curve, original, max_exponent, by_time=self._measurer.by_time):
                self._set_best(curve)
                smaller = smaller_patterns(curve.candidate.pattern)
                refusals = 0
            else:
                position += 1
                refusals += 1
            self._show_best("shrinking the best pattern")

    def confirmed(self) -> list[Curve]:
        """Return the best pattern, and any family that grows faster, measured at larger sizes."""
        budget = _FINAL_BUDGET_BEFORE_VALGRIND if self._measurer.by_time else _FINAL_BUDGET
        self._show("confirming the pattern at larger sizes")
        pattern = self._measurer.climb(self._best.candidate, budget)
        rivals = [curve for curve in self._families if outgrows(curve, pattern)]
        rivals.sort(key=lambda curve: curve.slopes[0], reverse=True)
        faster = []
        for rival in rivals[:_FAMILIES_CONFIRMED]:
            self._show(f"confirming the family {rival.candidate.family} at larger sizes")
            curve = self._measurer.climb(rival.candidate, budget)
            if outgrows(curve, pattern):
                faster.append(curve)
        return [pattern, max(faster, key=_SCORE)] if faster else [pattern]

    def _measure_families(self, deadline: float) -> None:
        # The likeliest comes first, since a short search may not reach them all.
        for name in sorted(_GENERAL_FAMILIES, key=lambda name: name != "pigeonhole"):
            self._families.append(self._measurer.climb(Candidate(name), _FAMILY_BUDGET))
            self._show(f"measuring the family {name}")
            if time.monotonic() > deadline:
                return

    def _breed(self, deadline: float, patience: float) -> None:
        """Try new patterns. Their sizes halve each time that timeouts take `patience` seconds."""
        measurer = self._measurer
        most_literals = _LITERALS_FOR_A_TIME if measurer.by_time else _LITERALS_FOR_A_COUNT
        waited_before = measurer.seconds_waited
        while time.monotonic() < deadline:
            pattern = self._new_pattern()
            if pattern in self._seen or is_mostly_dropped(pattern):
                continue
            self._seen.add(pattern)
            halvings = int((measurer.seconds_waited - waited_before) / patience)
            curve = measurer.glance(pattern, max(most_literals >> halvings, _FEWEST_LITERALS))
            if curve.timeout:
                self.leads[pattern] = curve.timeout
            elif curve.slopes:
                self._keep_if_best(curve)
            self._show_best(f"{len(self._seen):,} patterns tried")

    def _new_pattern(self) -> Pattern:
        draw = self._rng.random()
        has_parents = self._best_of_niche and len(self._seen) >= _RANDOM_PATTERNS_AT_FIRST
        if draw < _SHARE_NEW or not has_parents:
            return self._breeder.new()
        if draw < _SHARE_NEW + _SHARE_CROSSED:
            return self._breeder.crossed(self._parent(), self._parent())
        return self._breeder.mutated(self._parent())

    def _parent(self) -> Pattern:
        entrants = self._rng.choices(list(self._best_of_niche.values()), k=_TOURNAMENT)
        return max(entrants, key=_SCORE).candidate.pattern

    def _keep_if_best(self, curve: Curve) -> None:
        niche = _niche(curve)
        self._best_of_niche[niche] = max(self._best_of_niche.get(niche, curve), curve, key=_SCORE)
        self._set_best(max(self._best, curve, key=_SCORE))

    def _measure_finalists(self, deadline: float) -> None:
        bred = sorted(self._best_of_niche.values(), key=_SCORE, reverse=True)
        leads = sorted(self.leads, key=lambda pattern: len(pattern_text(pattern)))
        in_turns = zip_longest((curve.candidate.pattern for curve in bred), leads)
        finalists = [pattern for pair in in_turns for pattern in pair if pattern]
        curves = []
        for pattern in finalists[:_FINALISTS]:
            curves.append(self._climb(pattern))
            self._set_best(max(curves, key=_SCORE))
            self._show_best("measuring the best patterns")
            if time.monotonic() > deadline and len(curves) >= _FINALISTS_AFTER_THE_DEADLINE:
                return

    def _set_best(self, curve: Curve) -> None:
        if curve is not self._best:
            self._best = curve
            self._keep(curve)

    def _show_best(self, activity: str) -> None:
        self._show(f"{activity}; the worst so far seems to grow as N^{self._best.exponent:.1f}")

    def _climb(self, pattern: Pattern) -> Curve:
        return self._measurer.climb(Candidate.of(with_first_letters(pattern)), _FINALIST_BUDGET)


def keeps_growth(smaller: Curve, original: Curve, max_exponent: float, *, by_time: bool) -> bool:
    """Return whether a smaller pattern grows as the original does, as far as that can be measured.

    Clearly past the limit, the exponent is all that matters. Otherwise the cost must stay too,
    since its constant is then what the pattern has to show.
    """
    noise = 0.3 if by_time else 0.02
    if not smaller.slopes:
        return False
    if smaller.exponent < 0.97 * min(original.exponent, _STEEPEST_EXPONENT) - noise:
        return False
    if smaller.exponent > max_exponent + _CLEARLY_STEEPER:
        return True
    # A constant part raises the cost of small formulas alone, so the far cost may speak for it.
    last = original.points[-1]
    near_loss = math.log(last.cost) - smaller.log_cost_at(last.literals)
    far_loss = original.score - smaller.score
    return min(near_loss, far_loss) <= noise


def outgrows(family: Curve, pattern: Curve) -> bool:
    """Return whether a built-in family is clearly steeper than the pattern, and twice as costly.

    The steepest of many random families is often steep by chance, but then it is not costly.
    """
    if not (family.slopes and pattern.slopes):
        return bool(family.slopes)
    last = family.points[-1]
    is_steeper = family.slopes[0] > max(pattern.exponent, 1) + _CLEARLY_STEEPER
    return is_steeper and math.log(last.cost / 2) > pattern.log_cost_at(last.literals)


def _niche(curve: Curve) -> Hashable:
    """Return a pattern's slope in thirds, its verdict, and its repeated blocks and their terms."""
    repeated = [block for block in curve.candidate.pattern if block.repeated]
    terms = min(sum(len(block.terms) for block in repeated), _MOST_TERMS_TOLD_APART)
    return round(3 * curve.exponent), curve.points[-1].verdict, len(repeated), terms
