"""The walk over every choice that the paper leaves open meets all the runs, and no others."""

from collections import Counter
from itertools import islice, permutations, product

import pytest
from formulas import (
    EVERY_READING,
    NINE_LITERALS,
    NO_CHOICE,
    SIXTEEN_LITERALS,
    is_satisfiable,
    random_formulas,
    satisfies,
)
from prose import Prose

from solver import trace
from solver.choices import every_run

SETTINGS = [{"alpha": alpha, "revive": revive} for alpha, revive in product((0, 1), (False, True))]
KNOWN = [EVERY_READING, NO_CHOICE, NINE_LITERALS, SIXTEEN_LITERALS]


def walks(seed, count):
    """Yield the clauses, the setting and all the runs, wherever those are few enough to list."""
    for clauses in (*KNOWN, *random_formulas(seed, count, max_variables=9)):
        for setting in SETTINGS:
            runs = list(islice(every_run(clauses, **setting), 100))
            if len(runs) < 100:
                yield clauses, setting, runs


def choices(events):
    """The clauses and vertices that a run chose, named as `Prose` names them."""
    return tuple(
        f"c{event.clause}" if isinstance(event, trace.SetFound) else f"v{event.vertex}"
        for event in events
        if isinstance(event, trace.SetFound | trace.Removed)
    )


def test_the_walk_meets_exactly_the_runs_of_a_transcription_of_the_prose():
    seen = Counter()
    for clauses, setting, runs in walks(seed=9, count=600):
        walked = Counter((choices(run.events), run.true_variables) for run in runs)
        assert walked == Counter(Prose(clauses, **setting).runs()), (clauses, setting)
        for run in runs:
            seen.update(map(type, run.events))
            true = run.true_variables
            if true is not None:
                assert satisfies([v if v in true else -v for v in range(1, 10)], clauses)
    for kind in trace.Event.__args__:
        assert seen[kind] > 100, kind


@pytest.mark.parametrize("order", ["ascending", "descending"])
def test_the_engines_own_run_is_among_those_walked(order):
    def moves(events):
        """The engine tries fewer vertices in vain, since it remembers a refusal."""
        return [event for event in events if not isinstance(event, trace.Refused)]

    for clauses, setting, runs in walks(seed=10, count=200):
        result, events = trace.traced(clauses, order=order, **setting)
        walked = [(moves(run.events), run.true_variables) for run in runs]
        own_run = moves(events), result.true_variables
        assert own_run in walked, (clauses, setting)


def lucky(clauses, **setting):
    """Whether any possible run finds a model."""
    return any(run.true_variables is not None for run in every_run(clauses, **setting))


@pytest.mark.parametrize("revive", [False, True])
def test_no_choice_and_no_order_of_clauses_saves_the_nine_literals(revive):
    assert is_satisfiable(NINE_LITERALS)
    for order in permutations(NINE_LITERALS):
        assert not lucky(order, alpha=0, revive=revive)


@pytest.mark.parametrize("setting", SETTINGS, ids=str)
def test_nor_the_sixteen_under_either_alpha(setting):
    assert is_satisfiable(SIXTEEN_LITERALS)
    for order in permutations(SIXTEEN_LITERALS):  # the transcription is the quicker to start
        assert [true for _, true in Prose(order, **setting).runs()] == [None]


def test_a_long_run_needs_no_recursion():
    pairs = [clause for v in range(1, 4000, 2) for clause in ([v, v + 1], [-v, -v - 1])]
    assert len(next(every_run(pairs, alpha=0, revive=False)).true_variables) == 2000


def test_the_clock_is_read_within_a_run():
    with pytest.raises(TimeoutError):
        next(every_run(NINE_LITERALS, alpha=0, revive=False, seconds=-1))
