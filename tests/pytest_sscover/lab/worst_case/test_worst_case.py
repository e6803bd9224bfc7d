"""What `sscover worst-case` finds, writes and says, mostly of solvers that are only imagined."""

import time
from contextlib import AbstractContextManager
from itertools import count as count_up

import pytest
import yaml

from pytest_sscover.cli import worst_case as command
from pytest_sscover.core.observation import Check, Observation, Stop
from pytest_sscover.lab import probe
from pytest_sscover.lab.worst_case import measuring, suite
from pytest_sscover.process.stops import StoppedError
from pytest_sscover.suite.families import FAMILIES
from pytest_sscover.trial.runner import finished_record
from pytest_sscover.utils.errors import UserError

MANIFEST = "worst/worst-case.suite.yaml"
SECONDS_FOR_AN_OPERATION = 1e-7
SECONDS_FOR_A_RUN = 0.005


class CountingTrial(AbstractContextManager):
    """A trial of an imagined solver, with a clock that only it moves.

    The solver's count is `count_of(clauses)`.
    """

    def __init__(self, count_of, *, reports):
        self.now = 0.0
        self.cases = []
        self._count_of = count_of
        self._reports = reports

    def run(self, case):
        self.cases.append(case)
        clauses = list(FAMILIES[case.source.family].build(**case.source.parameters).clauses)
        draft = {"size": linear(clauses), "digest": repr(case.source)}
        self.now += SECONDS_FOR_A_RUN
        try:
            operations = self._count_of(clauses)
        except StoppedError as error:
            return finished_record(case, draft, Observation(stops=(error.stop,)))
        seconds = min(operations * SECONDS_FOR_AN_OPERATION, case.settings.timeout)
        self.now += seconds
        draft |= {"seconds": seconds, "cpu_seconds": seconds}
        if seconds == case.settings.timeout:
            return finished_record(case, draft, Observation(stops=(Stop("time limit", "slow"),)))
        is_counted = self._reports or case.settings.count == "instructions"
        operations = operations if is_counted else None
        seen = Observation(verdict="sat", model=Check("checked"), operations=operations)
        return finished_record(case, draft, seen)

    def check_startable(self, adapter, seconds):
        pass

    def close(self):
        pass

    def __exit__(self, *_):
        pass


def linear(clauses):
    return sum(map(len, clauses))


def passes_again(clauses):
    """The literals that unit propagation reads, if it passes over all clauses until none is new."""
    true = set()
    for passes in count_up(1):
        known = len(true)
        for clause in clauses:
            left = [literal for literal in clause if -literal not in true]
            if len(left) == 1:
                true.update(left)
        if len(true) == known:
            return passes * linear(clauses)
    raise AssertionError


@pytest.fixture(autouse=True)
def small_formulas(monkeypatch):
    monkeypatch.setattr(measuring, "_LITERALS_FOR_EACH_SECOND", 2000)
    monkeypatch.setattr("pytest_sscover.lab.worst_case.search._LITERALS_FOR_A_COUNT", 30)
    monkeypatch.setattr("pytest_sscover.lab.worst_case.search._FINALIST_BUDGET", 0.1)


@pytest.fixture
def search(quick_sscover, monkeypatch):
    """Runs the command on an imagined solver, and keeps the trial as its attribute `trial`."""

    def run(count_of, *options, reports=True):
        trial = run.trial = CountingTrial(count_of, reports=reports)
        monkeypatch.setattr(probe, "Trial", lambda **_: trial)
        monkeypatch.setattr(suite, "Trial", lambda: trial)
        monkeypatch.setattr(time, "monotonic", lambda: trial.now)
        return quick_sscover("worst-case", "--solver=minisat22", "--seconds=2", *options)

    return run


@pytest.fixture
def manifest(bench):
    return lambda: yaml.safe_load((bench.path / MANIFEST).read_text())


def test_pytest_agrees_and_the_suite_speaks_of_growth_alone(project, sscover):
    project.write("mine.py", "def solve(clauses, meter): meter.add(len(clauses) ** 2)")
    options = "--solver=mine:solve", "--seconds=0.3", "--max-exponent=1.5"
    result = sscover("worst-case", *options)
    assert result.status == 1
    assert "That is past the limit of N^1.5." in result.output
    assert "satisfiable formulas called unsatisfiable" in result.output
    outcomes = project.run("worst").parseoutcomes()
    assert outcomes["failed"] == 1
    assert outcomes["xfailed"] >= 4


def test_a_quadratic_propagation_is_found_and_shrunk(search, manifest):
    result = search(passes_again, "--max-exponent=1.5", "--seconds=6")
    [entry] = manifest()["generate"]
    assert result.status == 1
    assert "The count grows as N^2.0" in result.output
    assert entry["text"].count("[") == 3


def test_a_linear_count_is_no_find_and_that_proves_nothing(search):
    result = search(linear, "--max-exponent=1")
    assert result.status == 0
    assert "The count grows as N^1.00. That is within the limit of N^1." in result.output
    assert "That proves nothing of other formulas." in result.output


def test_the_verdict_rests_on_larger_sizes_than_the_search(search):
    def steep_while_small(clauses):
        return linear(clauses) * min(linear(clauses), 100)

    result = search(steep_while_small, "--max-exponent=1")
    assert result.status == 0


def test_a_family_shows_the_growth_that_patterns_miss(search, manifest):
    def exponential_on_pigeons(clauses):
        holes = len(clauses[0]) if clauses else 0
        is_pigeonhole = linear(clauses) == holes * (holes + 1) ** 2
        return linear(clauses) * (4**holes if is_pigeonhole else 1)

    result = search(exponential_on_pigeons)
    families = [entry["family"] for entry in manifest()["generate"]]
    assert result.status == 1
    assert families == ["clause-pattern", "pigeonhole"]


def test_the_search_uses_no_reference_and_no_family_that_was_designed_for_ssc(search, monkeypatch):
    monkeypatch.setattr(measuring, "_LITERALS_FOR_EACH_SECOND", 20_000)
    search(linear, "--seconds=8")
    searched = [case for case in search.trial.cases if not case.manifest]
    families = {case.source.family for case in searched}
    assert set(FAMILIES) - families == {"restarts", "ladder", "extensions"}
    assert {case.settings.reference for case in searched} == {None}


def test_a_seed_fixes_the_search(search):
    def texts_tried(seed):
        search(linear, f"--seed={seed}", "--seconds=1")
        return [case.source.parameters.get("text") for case in search.trial.cases]

    assert texts_tried(1) == texts_tried(1)
    assert texts_tried(1) != texts_tried(2)


def test_a_timeout_is_a_lead(search):
    def exponential_in_the_unit_clauses(clauses):
        return 2 ** min(sum(len(clause) == 1 for clause in clauses), 100) + linear(clauses)

    result = search(exponential_in_the_unit_clauses)
    assert result.status == 1
    assert "It was too slow for the search on" in result.output
    assert "bends upward" in result.output


def test_a_solver_that_never_answers_is_red_and_soon(search):
    result = search(lambda _: 10**30, "--timeout=1")
    assert result.status == 1
    assert "formulas of the suite: slow" in result.output
    assert "Nothing was found" not in result.output
    assert search.trial.now < 15


@pytest.mark.parametrize("reason", ["failure", "gave up"])
def test_a_crash_or_an_unknown_is_told_once_and_the_search_goes_on(search, reason):
    def stops_on_three_literals(clauses):
        if any(len(clause) == 3 for clause in clauses):
            raise StoppedError(Stop(reason, "three literals"))
        return len(clauses) ** 2

    result = search(stops_on_three_literals, "--max-exponent=1")
    assert result.output.count("three literals") == 1
    assert "sscover fuzz" in result.output
    assert "That is past the limit of N^1." in result.output


def test_a_solver_with_no_count_is_confirmed_in_instructions(search, manifest, monkeypatch):
    monkeypatch.setattr(command, "require_valgrind", lambda: None)
    monkeypatch.setattr("pytest_sscover.suite.overrides.require_valgrind", lambda: None)
    result = search(lambda clauses: 100 * len(clauses) ** 2, "--max-exponent=1", reports=False)
    assert result.status == 1
    assert "The count grows as N^2.0" in result.output
    assert manifest()["count"] == "instructions"


def test_a_solver_with_no_count_needs_valgrind_before_the_search(search, monkeypatch):
    def refuse():
        raise UserError("no Valgrind")

    monkeypatch.setattr(command, "require_valgrind", refuse)
    assert search(linear, reports=False).status == 2
    assert search.trial.now < 1


@pytest.mark.parametrize(("power", "status"), [(2, 1), (1, 130)])
def test_ctrl_c_keeps_the_best_so_far_and_is_never_green(search, power, status):
    runs = count_up()

    def interrupted_once(clauses):
        if next(runs) == 200:
            raise KeyboardInterrupt
        return linear(clauses) ** power

    result = search(interrupted_once, "--max-exponent=1", "--seconds=100")
    assert result.status == status
    assert f"The count grows as N^{power}.00" in result.output


def test_a_second_ctrl_c_leaves_a_suite(search, manifest):
    runs = count_up()

    def interrupted_for_good(clauses):
        if next(runs) >= 200:
            raise KeyboardInterrupt
        return linear(clauses)

    assert search(interrupted_for_good).status == 130
    assert len(manifest()["generate"][0]["k"]) >= 3


@pytest.mark.parametrize(("options", "status"), [([], 0), (["--c=1e-9"], 1), (["--c=1e-8"], 1)])
def test_only_a_bound_of_the_users_own_fails_the_suite(search, monkeypatch, options, status):
    monkeypatch.setattr("pytest_sscover.suite.case.DEFAULT_C", 1e-8)
    result = search(linear, *options)
    assert result.status == status
    assert ("above the default bound" in result.output) == (status == 0)


def test_the_count_is_shown_over_the_given_bound(search):
    assert "share of 2*N^3" in search(linear, "--c=2", "--seconds=0.1").output


@pytest.mark.parametrize(("keys", "limit"), [("", 3), ("degree: 2", 2), ("max_exponent: 1.5", 1.5)])
def test_a_manifest_gives_its_own_claim_as_the_limit(search, bench, manifest, keys, limit):
    claim = bench.write("claim.yaml", f"solver: minisat22\n{keys}")
    search(linear, f"--manifest={claim}", "--seconds=0.1")
    assert manifest()["max_exponent"] == limit


def test_another_search_replaces_the_suite_and_its_known_failures(search, bench, manifest):
    search(linear, "--seconds=0.1")
    known = bench.write("worst/worst-case.known.yaml", "stale")
    search(linear, "--seconds=0.1", "--max-exponent=2")
    assert manifest()["max_exponent"] == 2
    assert not known.exists()


def test_an_edited_suite_is_kept(search, bench):
    search(linear, "--seconds=0.1")
    path = bench.path / MANIFEST
    edited = path.read_text().replace("a[", "z[")
    path.write_text(edited)
    result = search(linear)
    assert result.status == 2
    assert "would be lost" in result.errors
    assert path.read_text() == edited
