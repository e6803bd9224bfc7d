"""The suite that holds the worst case, and the run of it that gives the verdict."""

import math
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path

import yaml

from ...analysis.assessment import Assessment, assess
from ...core.faults import WRONG_ANSWERS
from ...core.record import Record
from ...storage.files import writing
from ...storage.outputs import Kind, Output
from ...suite.case import Settings, Solver
from ...suite.expansion import Suite
from ...suite.families.patterns import pattern_text
from ...suite.known import known_path, read_known, update_known, with_known_failures
from ...suite.overrides import Overrides
from ...trial.runner import Trial
from ...utils.hashing import short_hash
from ..manifest_keys import solver_and_settings
from .measuring import Curve

_MANIFEST = "worst-case.suite.yaml"
_FEWEST_SIZES = 4
# The least ratios of N: between two neighbouring sizes, and between the first and the last.
_LEAST_STEP = 1.4
_LEAST_SPAN = 6
_LITERALS_IF_UNMEASURED = 400


class _Dumper(yaml.SafeDumper):
    """A writer of YAML that keeps the lines of a pattern as they are."""

    def represent_scalar(self, tag: str, value: str, style: str | None = None) -> yaml.ScalarNode:
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)


class WorstCaseSuite:
    """The manifest and the known failures that a search writes to its folder."""

    def __init__(self, folder: Path, solver: Solver, max_exponent: float) -> None:
        """Raise `UserError` if the manifest cannot be written, or if a user has edited it."""
        self.path = folder / _MANIFEST
        self.known_path = known_path(self.path)
        self._output = Output(self.path, Kind("a suite as a search left it", _is_unedited))
        self._solver = solver
        self.max_exponent = max_exponent

    def write(self, settings: Settings, *curves: Curve) -> None:
        """Replace the suite with one that has a sweep for each curve, and no known failure."""
        keys = {
            "description": f"The worst case that sscover found for {self._solver.label}",
            **solver_and_settings(self._solver, settings, self.path.parent.resolve()),
            # Even a c that equals the default is the user's own, and must not be excused.
            **({"c": settings.c} if settings.c else {}),
            "max_exponent": self.max_exponent,
            "generate": [_entry(curve) for curve in curves],
        }
        text = yaml.dump(
            keys, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None
        )
        self._output.write([_heading(text), text])
        with writing(self.known_path):
            self.known_path.unlink(missing_ok=True)

    def run(self, show: Callable[[str], None]) -> Assessment:
        """Run the suite as pytest would, once the failures that are beside the point are known."""
        overrides = Overrides(Path.cwd())
        records = []
        with closing(overrides.builder), Trial() as trial:
            for case in Suite(self.path, overrides).cases():
                show(f"running {case.instance} in the suite")
                records.append(trial.run(case))
        shown_as = str(self.known_path)
        excused = [record for record in assess(records).records if _is_beside_the_point(record)]
        update_known(self.known_path, shown_as, excused)
        known = read_known(self.known_path, shown_as)
        return assess(with_known_failures(record, known) for record in records)


def sizes_to_judge(curve: Curve) -> list[int]:
    """Return the largest few sizes of a curve that lie far enough apart to fit its growth.

    If too few were measured, the family's smaller sizes make up for them.
    """
    sizes = [(point.size, point.literals) for point in curve.points]
    if len(sizes) < _FEWEST_SIZES:
        most_literals = sizes[-1][1] if sizes else _LITERALS_IF_UNMEASURED
        smallest = list(islice(curve.candidate.sizes(math.inf), _FEWEST_SIZES + 1))
        sizes = max(list(curve.candidate.sizes(most_literals)), smallest, key=len)
    chosen = sizes[-1:]
    for size, literals in reversed(sizes):
        has_enough = len(chosen) >= _FEWEST_SIZES and chosen[0][1] >= _LEAST_SPAN * chosen[-1][1]
        if not has_enough and _LEAST_STEP * literals <= chosen[-1][1]:
            chosen.append((size, literals))
    return sorted(size for size, _ in chosen)


def _entry(curve: Curve) -> dict[str, object]:
    """Return the entry of `generate` for the family of a curve."""
    candidate = curve.candidate
    entry: dict[str, object] = {"family": candidate.family}
    if candidate.pattern:
        entry["text"] = pattern_text(candidate.pattern, "\n") + "\n"
    return entry | {candidate.size_name: sizes_to_judge(curve)}


def _is_beside_the_point(record: Record) -> bool:
    """Return whether a case fails only by a wrong answer, or by a bound that is not the user's."""
    excused = WRONG_ANSWERS if record.needs_count else WRONG_ANSWERS | {"over-budget"}
    return excused.issuperset(record.failures)


def _heading(text: str) -> str:
    checksum = short_hash(text.split(), 8)
    return f"# Another search replaces this file, unless you have edited it ({checksum}).\n"


def _is_unedited(lines: Iterator[str]) -> bool:
    return next(lines) == _heading("".join(lines))
