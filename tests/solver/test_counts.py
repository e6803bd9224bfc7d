"""SSC's counts of operations: alike in both engines, and within the bounds that we derive."""

from collections import Counter
from dataclasses import replace

import pytest
from formulas import EVERY_SETTING, extensions, ladder, random_formulas, restarts

from solver import bounds, cleanup, costs, solve
from solver.engines import ENGINES
from solver.formula import as_formula
from solver.meter import Meter
from solver.options import Options

PAPER = (
    costs.Transition, costs.Alg1, costs.Alg2, costs.RP, costs.PerParent, costs.Alg3,
    costs.Alg4Search, costs.Alg4Eliminate, costs.Alg5,
)  # fmt: skip
TINY = [[1, 2], [-1, -2]]


def times_by_line(clauses, engine="ssc", **options):
    """How often an engine runs each line of the paper's listings on the clauses."""
    meter = Meter()
    problem = cleanup.decompose(as_formula(clauses), options.get("alpha", 0))
    if problem.size:
        ENGINES[engine](problem, Options(**options), meter)
    return sum(map(Counter, meter.tallies.values()), Counter())


def test_the_engines_agree_on_everything_under_every_switch():
    exercised = set()
    for seed, options in enumerate(EVERY_SETTING):
        for clauses in random_formulas(seed, count=30):
            assert solve(clauses, **options) == solve(clauses, "ssc-literal", **options), clauses
            lines = times_by_line(clauses, **options)
            assert lines == times_by_line(clauses, "ssc-literal", **options), clauses
            exercised.update(lines)
    assert exercised == set(costs.lines_of(*PAPER))


def test_packed_occurrence_lists_change_nothing(monkeypatch):
    formulas = list(random_formulas(seed=4, count=100))
    expected = [solve(clauses, engine) for clauses in formulas for engine in ENGINES]
    monkeypatch.setattr(cleanup, "_MAX_UNPACKED", 0)
    assert [solve(clauses, engine) for clauses in formulas for engine in ENGINES] == expected


@pytest.mark.parametrize("engine", ["ssc", "ssc-literal"])
def test_the_worked_example(engine):
    operations = solve(TINY, engine).operations
    assert operations.by_phase == {
        "transition": 38,
        "main_vertices": 86,
        "growth": 36,
        "cleaning": 12,
        "search": 94,
        "compatibility": 122,
        "extension": 1,
    }
    assert operations.total == 389
    assert sum(operations.by_kind.values()) == 389


def test_the_doc_counts_the_example_out(root):
    page = (root / "docs" / "costs.md").read_text()
    times = times_by_line(TINY)
    for line in filter(times.get, costs.lines_of(*PAPER)):
        cost, example = line.cost, times[line]
        counted = f"{example} × ({cost.assign}+{cost.add}+{cost.compare}) = {example * line.total}"
        cells = line.numbers, line.charged, counted
        assert f"| {' | '.join(map(str, cells))} |" in page


def test_the_doc_derives_the_default_c(root):
    assert f"= **{bounds.TOTAL}**" in (root / "docs" / "costs.md").read_text()


def test_no_line_runs_more_often_than_the_derivation_allows():
    """The steps of docs/costs.md, each on its own."""
    settings = [options for options in EVERY_SETTING if not options["rescan"]]
    for number, clauses in enumerate(random_formulas(seed=5, count=1500, max_variables=7)):
        options = settings[number % len(settings)]
        result = solve(clauses, **options)
        times = times_by_line(clauses, **options)
        n, m = result.rows, result.columns
        peaks = Counter(result.operations.peaks)
        assert times[costs.Alg2.START] <= m
        assert times[costs.Alg4Search.SET] <= m
        assert times[costs.Alg4Eliminate.ATTEMPT] <= m
        assert peaks["edges"] <= max(n - 1, 0) * m
        assert peaks["main_vertices"] <= bounds.MAIN_VERTICES * n * m
        assert peaks["growth"] <= bounds.GROWTH * n * m
        assert peaks["search"] <= bounds.SEARCH * n * m
        if not options["revive"]:
            built = sum(result.operations.by_phase[name] for name in ("main_vertices", "growth"))
            assert built <= bounds.CONSTRUCTION * n * m
            assert result.facts.get("array_operations", 0) <= bounds.ARRAY_WRITES * n * m
        if options["per_parent"]:
            assert times[costs.PerParent.SEARCH] <= 2 * m * result.size
        else:
            assert peaks["removal"] <= bounds.REMOVAL * n * (n + m)
            assert peaks["cleaning"] <= bounds.CLEANING * n * (n + m)
            assert peaks["compatibility"] <= bounds.COMPATIBILITY * m * n * (n + m)
        assert result.operations.total <= bounds.TOTAL * result.size**3


@pytest.mark.parametrize("k", [1, 2, 7])
def test_rescan_copies_the_arrays_quadratically_often(k):
    def copies(**options):
        return times_by_line(restarts(k), **options)[costs.Alg4Search.SET]

    assert copies() == 2 * k
    assert copies(rescan=True) == k * k + 2 * k


def test_rescan_changes_the_count_alone():
    for clauses in random_formulas(seed=6, count=500):
        plain = solve(clauses)
        rescanned = solve(clauses, rescan=True)
        assert plain.final_assignment == rescanned.final_assignment
        assert plain.reason == rescanned.reason
        assert plain.operations.total <= rescanned.operations.total


def test_per_parent_changes_the_count_of_line_17_alone():
    changed = set()
    for clauses in random_formulas(seed=7, count=300):
        plain = solve(clauses)
        per_parent = solve(clauses, per_parent=True)
        assert replace(per_parent, operations=plain.operations) == plain
        plain_times = times_by_line(clauses)
        per_parent_times = times_by_line(clauses, per_parent=True)
        changed.update(plain_times - per_parent_times, per_parent_times - plain_times)
    assert {line.numbers for line in changed} == {"17"}


@pytest.mark.parametrize(("k", "times"), [(160, 1.8), (320, 3.6), (640, 7.1)])
def test_per_parent_takes_one_removal_past_any_multiple_of_its_bound(k, times):
    def over_the_bound(**options):
        peaks = solve(ladder(k), **options).operations.peaks
        return peaks["removal"] / (bounds.REMOVAL * k * (2 * k + 1))

    assert over_the_bound() < 1
    assert round(over_the_bound(per_parent=True), 1) == times


def test_per_parent_outgrows_the_bound_on_compatibility_too():
    """Each of k vertices below a ladder is refused, after RP has climbed all of it."""

    def over_the_shape(k, **options):
        below = [c for w in range(k + 1, 2 * k + 1) for c in ([-k, w], [-1, -w, 2 * k + 1])]
        result = solve(ladder(k)[:-1] + below, **options)
        n, m = result.rows, result.columns
        return result.operations.peaks["compatibility"] / (m * n * (n + m))

    assert over_the_shape(80) < over_the_shape(40)
    assert over_the_shape(80, per_parent=True) > 1.6 * over_the_shape(40, per_parent=True)


def test_the_constants_are_those_released():
    assert bounds.REMOVAL == 91
    assert bounds.CLEANING == 100
    assert bounds.COMPATIBILITY == 353
    assert bounds.TOTAL == 761


def test_the_cube_is_tight_and_needs_its_constant():
    def per_cube(rounds):
        result = solve(extensions(rounds, 3 * rounds - 2))
        return round(result.operations.total / result.size**3, 2)

    assert list(map(per_cube, (20, 80, 160, 1000))) == [0.82, 0.70, 0.69, 0.67]
    result = solve(extensions(8, 32), "ssc-literal")
    assert result.size == 58
    assert result.operations.total == 195_701
