"""SatAlg (section 7): from a formula, through one of the engines, to a result."""

from collections.abc import Callable, Mapping

from .collector import collector_paused
from .decomposition import Decomposition
from .facts import facts_of
from .formula import Formula, FormulaLike, as_formula
from .meter import Meter
from .options import Options, Order
from .result import EngineResult, Reason, Result
from .ssc.backtrack import search_with_backtracking
from .ssc.search import search

Engine = Callable[[Decomposition, Options, Meter], EngineResult]


def _search_on_matrices(problem: Decomposition, options: Options, meter: Meter) -> EngineResult:
    from .literal.search import search  # numpy is slow to import

    return search(problem, options, meter)


ENGINES: Mapping[str, Engine] = {
    "ssc": search,
    "ssc-literal": _search_on_matrices,
    "ssc-backtrack": search_with_backtracking,
}


def solve(
    formula: FormulaLike,
    engine: str = "ssc",
    *,
    order: Order = "ascending",
    alpha: int = 0,
    revive: bool = False,
    early_exit: bool = False,
    rescan: bool = False,
    per_parent: bool = False,
) -> Result:
    """Run the paper's algorithm. Its "no" is often wrong: see `Result.proved`.

    Args:
        formula: A `Formula`, lists of signed integers, or the `CNF` of python-sat or CNFgen.
        engine: `ssc`; `ssc-literal`, which makes the same moves on the paper's matrices; or
            `ssc-backtrack`, which is always right, takes exponential time, and heeds only
            `order` and `alpha`.
        order: The order in which the vertices of an incompatible set are tried (6.3 (a)).
        alpha: The value that every variable starts with (section 2).
        revive: Let a vertex that was removed as a generation be formed again (6.2 does not).
        early_exit: Answer "yes", unchecked, after a round with no new edge (Alg 2, line 31).
        rescan: Meet deferred columns again after each restart (Alg 4, line 24).
        per_parent: Search the columns again for each parent of a removed vertex (RP, line 17).

    Raises:
        TooLargeError: The matrices of `ssc-literal` would not fit in memory.
    """
    options = Options(order, alpha, revive, early_exit, rescan, per_parent)
    if engine not in ENGINES:
        raise ValueError(f"unknown engine {engine!r}: choose from {', '.join(ENGINES)}")
    return run(formula, ENGINES[engine], options)


@collector_paused()
def run(source: FormulaLike, engine: Engine, options: Options) -> Result:
    """Clean the formula up, which is not counted, and hand what is left to the engine."""
    from .cleanup import decompose, first_empty_clause  # numpy is slow to import

    formula, meter = as_formula(source), Meter()
    problem = decompose(formula, options.alpha)
    outcome, reason = EngineResult((), proved=True), None
    facts: dict[str, int] = {}
    if empty := first_empty_clause(formula):
        reason = Reason("empty-clause", None, empty)
    elif problem.size:
        outcome = engine(problem, options, meter)
        reason, facts = _reason(problem, outcome), facts_of(problem, outcome, meter)
    return Result(
        satisfiable=reason is None,
        proved=outcome.proved,
        reason=reason,
        final_assignment=problem.true_variables(outcome.live_rows, options.alpha),
        variables=formula.variables,
        size=problem.size,
        rows=problem.rows,
        columns=problem.columns,
        operations=meter.operations(),
        facts=facts,
    )


def size_of(formula: Formula) -> int:
    """Return N, the formula's number of literals without repeats and tautologies."""
    from .cleanup import size

    return size(formula)


def _reason(problem: Decomposition, outcome: EngineResult) -> Reason | None:
    if (obstacle := outcome.obstacle) is None:
        return None
    return Reason(obstacle.step, problem.variables[obstacle.row], problem.clauses[obstacle.column])
