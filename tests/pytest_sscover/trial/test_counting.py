"""Instructions, counted by Valgrind."""

import json
import platform
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.analysis.changes import CompareLimits, compare
from pytest_sscover.core.record import Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.summary import Summary
from pytest_sscover.report.terminal import render

needs_valgrind = pytest.mark.skipif(not shutil.which("valgrind"), reason="needs valgrind")
needs_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")

# Its argument says how it is to do the same work twice, on a formula of two clauses.
# It does none on the trivial formula.
PROGRAM = r"""
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
volatile long sum; int clauses;
void *work(void *_) { for (long i = 0; i < (clauses - 1) * 1000000; i++) sum += i; return 0; }
int main(int count, char **words) {
  pthread_t thread; int child, ready[2]; char byte;
  if (scanf("p cnf %*d %d", &clauses) != 1) return 1;
  work(0);
  switch (words[1][0]) {
    case 'f': if (!fork()) { work(0); return 0; } wait(0); break;
    case 't': pthread_create(&thread, 0, work, 0); pthread_join(thread, 0); break;
    case 's': work(0); return system("true") + 20;
    case 'e': work(0); execlp("sh", "sh", "-c", "env true; exit 20", NULL);
    case 'k':
      if (pipe(ready)) return 1;
      if (!(child = fork())) { close(ready[1]); pause(); }
      close(ready[1]);
      if (read(ready[0], &byte, 1) == 0) kill(child, SIGKILL);
      break;
    default: work(0);
  }
  return 20;
}
"""
FUNCTIONS = """
def units(n): return [[1], [-1], *([v, v + 1] for v in range(2, n))]
def solve(clauses, meter):
    import fractions
    meter.add()
    for clause in clauses:
        for other in clauses[::4] if len(clause) == 3 else clause: pass
def triples(n): return [[1], [-1], *([v, v + 1, v + 2] for v in range(2, n))]
"""


@needs_valgrind
@needs_compiler
def test_children_and_threads_count_once_and_start_up_not_at_all(bench):
    subprocess.run(
        ["cc", "-O1", "-pthread", bench.write("w.c", PROGRAM)], cwd=bench.path, check=True
    )
    entry = "{name: w, command: ./a.out, vary: [[plain, fork, thread, system, exec, kill]]}"
    bench.suite("unsat", settings=f"count: instructions\nc: 1e9\nsolver: {entry}")
    records = {record.solver: record for record in bench.records()}

    plain = records["w plain"]
    assert plain.faults == ()
    assert 2 * 4_000_000 <= plain.operations <= 2 * 8_000_000
    for name in ("w fork", "w thread", "w system", "w exec"):
        assert records[name].faults == (), name
        assert records[name].operations == pytest.approx(plain.operations, rel=0.001), name

    killed = records["w kill"]
    assert killed.operations is None
    assert killed.faults == ("unverified",)
    assert list(killed.why_red) == ["no-count"]  # since c is given


@needs_valgrind
@needs_compiler
def test_a_stripped_static_program_is_counted_only_if_it_starts_no_other(bench):
    source = bench.write("w.c", PROGRAM)
    build = subprocess.run(["cc", "-O1", "-pthread", "-static", "-s", source], cwd=bench.path)
    if build.returncode:
        pytest.skip("needs a static C library")
    entry = "{name: w, command: ./a.out, vary: [[plain, fork]]}"
    bench.suite("unsat", settings=f"count: instructions\nsolver: {entry}")
    records = {record.solver: record for record in bench.records()}
    assert records["w plain"].faults == ()
    forking = records["w fork"]
    assert forking.faults == ("unverified",)
    assert not forking.red
    assert "static and stripped" in forking.details["unverified"]


@needs_valgrind
def test_a_count_is_repeated_once_for_each_solver(bench):
    # It works the longer, the more often it has run.
    script = (
        "echo >> runs; read p cnf n m; [ $m = 1 ] || while read _; do : $((n * n)); done < runs"
    )
    entry = f"{{name: a, command: [sh, -c, '{script}; exit 20']}}"
    bench.write("other.cnf", "p cnf 2 2\n2 0\n-2 0\n")
    bench.suite("unsat", settings=f"count: instructions\nsolver: {entry}")
    records = bench.records()
    assert [record.faults for record in records] == [(), ()]
    report = bench.report(*records)
    assert re.search(r"Counts: unsteady, two runs on one formula were .*% apart", report)
    plain, counted, start_up, repeated = 2, 2, 1, 1
    assert len((bench.path / "runs").read_text()) == plain + counted + start_up + repeated


@needs_valgrind
def test_a_function_is_not_taken_at_its_word_and_its_imports_are_left_out(project):
    project.write("mine.py", FUNCTIONS)
    project.write(
        "my.suite.yaml",
        """
        solver: {name: mine, python: 'mine:solve'}
        max_exponent: 1.2
        generate:
          - {family: 'mine:units', n: [100, 250, 800]}
          - {family: 'mine:triples', n: [100, 250, 800]}
        """,
    )
    result = project.run("--sscover-count=instructions")
    result.assert_outcomes(passed=7, failed=1)
    result.stdout.fnmatch_lines(["Growth of instructions with N"])
    result.stdout.re_match_lines([r".*triples +mine +(1\.[89]|2\.0)"])
    result.stdout.re_match_lines([r".*units +mine +(0\.9|1\.0)"])
    assert {record["counted"] for record in project.records()} == {"instructions"}


@needs_valgrind
def test_an_engine_keeps_its_own_count_for_the_papers_claims(project):
    project.suite("unsat", settings="count: instructions\nc: 1e9")
    printed = project.run("--sscover-claims").stdout
    [record] = project.records()
    assert record["operations"] > 100 * sum(record["by_kind"].values())
    printed.re_match_lines([r"Thm 6.7, total .* held"])


@needs_valgrind
@pytest.mark.parametrize(
    ("under_valgrind", "said"),
    [("exit 10", "it answered sat"), ("exit 3", "exited with status 3")],
    ids=["another answer", "a crash"],
)
def test_no_bound_is_held_on_a_count_that_we_lack(bench, under_valgrind, said):
    script = (
        f"echo c operations 1; case $LD_PRELOAD in *vgpreload*) {under_valgrind};; esac; exit 20"
    )
    entry = f"{{name: a, command: [sh, -c, {json.dumps(script)}]}}"
    bench.suite("unsat", settings=f"count: instructions\nsolver: {entry}")
    record = bench.record()
    assert record.faults == ("unverified",)
    assert not record.red
    assert record.verdict == "unsat"
    assert record.operations is None
    assert said in record.details["unverified"]
    assert "Bound: held" not in bench.report(record)


@pytest.mark.parametrize(
    "arguments",
    [[], ["right.cnf", "--sscover-count=instructions"]],
    ids=["in a manifest", "as an option"],
)
def test_without_valgrind_it_is_an_error_before_the_first_case(project, monkeypatch, arguments):
    project.suite("right", settings="count: instructions")
    monkeypatch.setenv("PATH", str(project.path))
    result = project.run(*arguments)
    assert result.ret != 0
    assert "apt install valgrind" in result.stdout.str()
    assert not (project.path / "results.jsonl").exists()


def test_counts_of_two_kinds_are_never_fitted_or_compared_together():
    common = {"suite": "s", "solver": "a", "sweep": "w", "max_exponent": 3, "faults": ()}
    reported = [Record(instance=f"r{n}", size=n, operations=n, **common) for n in (2, 4, 8)]
    instructions = [
        replace(record, operations=1000 * record.size**2, counted="instructions")
        for record in reported
    ]
    assert compare(reported, instructions, CompareLimits()).counts_compared == 0

    renamed = [replace(record, instance=f"i{record.size}") for record in instructions]
    summary = Summary(assess(reported + renamed), SSC)
    assert [round(sweep.fit.exponent) for sweep in summary.sweeps] == [2, 1]
    text = render(summary, width=80, colour=False)
    assert len(re.findall(r"(?m)^s .* (reported|instructions)$", text)) == 4


@needs_valgrind
@pytest.mark.skipif(not shutil.which("picosat"), reason="needs picosat")
def test_a_named_solver_that_is_counted_still_reports_its_conflicts(bench):
    settings = "solver: picosat\ncount: instructions\ngenerate: {family: pigeonhole, holes: 4}"
    bench.write("my.suite.yaml", settings)
    record = bench.record()
    assert record.statistics["conflicts"] > 0
    assert record.operations > 0
    assert record.count_spread == 0


@needs_valgrind
@pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")
def test_the_example_of_a_claim_on_trial(project, root):
    shutil.copytree(root / "examples", project.path / "examples")
    result = project.run("examples/claim", "--sscover-html=report.html")
    result.assert_outcomes(passed=10, failed=2)
    assert result.stdout.str().count("over-budget: the count grows as N^") >= 2
    assert "the curve bends upward" in result.stdout.str()
    assert "Growth of instructions with N" in result.stdout.str()
    assert "Instructions against N" in (project.path / "report.html").read_text()


# A real machine may know this instruction of AVX-512, so only the run under Valgrind meets it.
UNKNOWN_TO_VALGRIND = r"""
#include <stdlib.h>
#include <string.h>
int main(void) {
  const char *preloaded = getenv("LD_PRELOAD");
  if (preloaded && strstr(preloaded, "valgrind"))
    __asm__(".byte 0x62, 0xf1, 0x7d, 0x48, 0xef, 0xc0");
  return 20;
}
"""


@needs_valgrind
@needs_compiler
@pytest.mark.skipif(platform.machine() != "x86_64", reason="needs the instructions of x86-64")
def test_an_instruction_that_valgrind_lacks_is_named_with_the_mend(bench):
    subprocess.run(["cc", bench.write("mine.c", UNKNOWN_TO_VALGRIND)], cwd=bench.path, check=True)
    bench.suite("unsat", settings="count: instructions\nsolver: {name: mine, command: ./a.out}")
    [record] = bench.records()
    assert record.faults == ("unverified",)
    assert "AVX-512; build it without -march=native" in record.details["unverified"]
