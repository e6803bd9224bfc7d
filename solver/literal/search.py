"""SatAlg (section 7): the listings, joined by their "Go to" lines."""

from ..decomposition import Decomposition
from ..meter import Meter, Peak
from ..options import Options
from ..result import EngineResult, Obstacle
from . import alg1, alg2, alg3, alg4, alg5, transition
from .arrays import Arrays, ones_in


def search(problem: Decomposition, options: Options, meter: Meter) -> EngineResult:
    """Run the paper's listings on the decomposition, as the engine `ssc-literal`."""
    arrays = Arrays(problem.rows, problem.columns, options, meter)
    meter.observe(Peak.CELLS, arrays.cells())
    transition.form_matrices(arrays, problem)
    alg1.form_main_vertices(arrays)
    if arrays.vertices.length == 0:  # Alg 1, line 28
        return _outcome(arrays, proved=True)
    if not alg2.construct(arrays) and options.early_exit:  # Alg 2, line 31
        return _outcome(arrays, proved=False)
    if obstacle := alg3.clean(arrays):
        return _outcome(arrays, obstacle, proved=True)

    before = meter.total
    outcome = _compatibility_procedure(arrays)
    meter.observe(Peak.COMPATIBILITY, meter.total - before)
    return outcome


def _compatibility_procedure(arrays: Arrays) -> EngineResult:
    """Run all that Theorem 6.6 covers: Alg 4, and each extension with its cleaning."""
    while True:
        sets, obstacle = alg4.make_compatible(arrays)
        if obstacle:
            break
        if sets > 0:  # Alg 4, lines 51-55
            alg5.extend(arrays)
        if arrays.vertices.length == 0:
            return _outcome(arrays, proved=True)
        if not alg2.construct(arrays) and arrays.options.early_exit:
            return _outcome(arrays, proved=False)
        if obstacle := alg3.clean(arrays):
            break
    return _outcome(arrays, obstacle, proved=not (arrays.choice_made or arrays.generation_removed))


def _outcome(arrays: Arrays, obstacle: Obstacle | None = None, *, proved: bool) -> EngineResult:
    return EngineResult(ones_in(arrays.live()), proved, obstacle)
