"""A command on trial: what it is given, and what is made of all that it may answer."""

import pytest

ANSWER = "print('s SATISFIABLE'); print('v 1'); print('v -2 0')"


@pytest.mark.parametrize(
    ("code", "faults", "said"),
    [
        pytest.param(
            f"{ANSWER}; sys.exit(10)", [], "mine was right in 1 of 1 case", id="status 10"
        ),
        pytest.param(f"print('c operations 7'); {ANSWER}", [], "Bound: held on 1 of 1", id="count"),
        pytest.param(
            "sys.stdout.write('s SATISFIABLE\\r\\nv 1 -2 0')",
            [],
            "Correctness: held",
            id="no last newline",
        ),
        pytest.param(
            f"[sys.stdout.write('c ' * 2**20) for _ in range(128)]; print(); {ANSWER}",
            [],
            "Correctness: held",
            id="a line longer than the memory limit",
        ),
        pytest.param(
            f"{ANSWER}; signal.signal(15, signal.SIG_IGN); os.kill(0, 15)",
            [],
            "Correctness: held",
            id="signals its group",
        ),
        pytest.param("pass", ["crash"], "status 0 and no 's' line", id="silence"),
        pytest.param(
            "print('s UNKNOWN')", ["unknown"], "it gave up, with 's UNKNOWN'", id="gives up"
        ),
        pytest.param(
            f"{ANSWER}; print('s UNSATISFIABLE')",
            ["crash"],
            "which is no verdict",
            id="two verdicts",
        ),
        pytest.param(
            f"{ANSWER}; sys.exit(20)", ["crash"], "but exited with status 20", id="wrong status"
        ),
        pytest.param(
            f"{ANSWER}; sys.stdout.flush(); os.kill(os.getpid(), 11)",
            ["crash"],
            "killed by SIGSEGV after",
            id="segfault",
        ),
        pytest.param("sys.exit('out of cheese')", ["crash"], "| out of cheese", id="error message"),
        pytest.param(
            "x = [bytearray(10**6) for _ in range(999)]; time.sleep(600)",
            ["memory"],
            "memory limit",
            id="memory",
        ),
        pytest.param(
            "print('s SATISFIABLE')", ["no-model"], "'v' lines are missing", id="no model"
        ),
        pytest.param(
            "print('s SATISFIABLE\\nv 1 two 0')",
            ["bad-model"],
            "not a literal",
            id="word in the model",
        ),
        pytest.param(
            "print('s SATISFIABLE\\nv 1 -1 0')", ["bad-model"], "both 1 and -1", id="both signs"
        ),
        pytest.param(
            "print('s SATISFIABLE\\nv 1 -2 9 0')", ["bad-model"], "holds 9", id="extra variable"
        ),
        pytest.param(
            "open(sys.argv[1], 'w').write('p cnf 2 0'); print('s SATISFIABLE\\nv 1 2 0')",
            ["bad-model"],
            "clause 2",
            id="rewrites the formula",
        ),
        pytest.param("sys.exit(20)", ["false-unsat"], "called unsatisfiable", id="status 20"),
        pytest.param(
            f"print('c operations 1e+15'); {ANSWER}",
            ["over-budget"],
            "1,000,000,000,000,000",
            id="count with an exponent",
        ),
        pytest.param(
            f"print('c operations: 1,234,567'); {ANSWER}",
            ["over-budget"],
            "1,234,567",
            id="count with commas",
        ),
        pytest.param(
            f"print('c operations 99999999'); {ANSWER}",
            ["over-budget"],
            "99,999,999",
            id="plain count",
        ),
    ],
)
def test_a_commands_answer(bench, code, faults, said):
    command = bench.script(f"import os, signal, sys, time\n{code}")
    bench.suite("right", settings=f"memory: 100\nsolver: {{name: mine, command: {command}}}")
    record = bench.record()
    assert list(record.faults) == faults
    assert said in bench.report(record)


def test_a_command_gets_clean_dimacs_and_no_shell(bench):
    bench.write("$(touch hit).cnf", "c note\n1\n-1 0 2 0\n%\n0\n")
    bench.suite(
        settings="""
        solver:
          - {name: by-path, command: [cp, '{cnf}', '>$x']}
          - {name: by-pipe, command: [tee, piped]}
        """
    )
    bench.records()
    clean = "p cnf 2 2\n1 -1 0\n2 0\n"
    assert (bench.path / ">$x").read_text() == clean
    assert (bench.path / "piped").read_text() == clean
    assert not (bench.path / "hit").exists()


@pytest.mark.parametrize(
    "mess",
    ["pass", "shutil.rmtree(os.path.dirname(sys.argv[1]))"],
    ids=["leaves a file", "removes its folder"],
)
def test_a_command_never_meets_the_files_of_an_earlier_run(bench, mess):
    command = bench.script(
        f"import os, shutil, sys\nopen(sys.argv[1] + '.out', 'x')\n{mess}\nsys.exit(20)"
    )
    bench.write("other.cnf", "2 0 -2 0")
    bench.suite("unsat", settings=f"solver: {{name: mine, command: {command}}}")
    assert bench.faults() == {"other.cnf": [], "unsat.cnf": []}
