"""A command on trial."""

import pytest

ANSWER = "print('s SATISFIABLE'); print('v 1'); print('v -2 0')"


@pytest.mark.parametrize(
    ("code", "faults", "said"),
    [
        (f"{ANSWER}; sys.exit(10)", [], "mine was right in 1 of 1 case"),
        (f"print('c operations 7'); {ANSWER}", [], "Bound: held on 1 of 1"),
        ("sys.stdout.write('s SATISFIABLE\\r\\nv 1 -2 0')", [], "Correctness: held"),
        (
            f"[sys.stdout.write('c ' * 2**20) for _ in range(1024)]; print(); {ANSWER}",
            [],
            "Correctness: held",
        ),
        (f"{ANSWER}; signal.signal(15, signal.SIG_IGN); os.kill(0, 15)", [], "Correctness: held"),
        ("pass", ["crash"], "status 0 and no 's' line"),
        ("print('s UNKNOWN')", ["unknown"], "it gave up, with 's UNKNOWN'"),
        (f"{ANSWER}; print('s UNSATISFIABLE')", ["crash"], "which is no verdict"),
        (f"{ANSWER}; sys.exit(20)", ["crash"], "but exited with status 20"),
        (
            f"{ANSWER}; sys.stdout.flush(); os.kill(os.getpid(), 11)",
            ["crash"],
            "killed by SIGSEGV after",
        ),
        ("sys.exit('out of cheese')", ["crash"], "| out of cheese"),
        ("x = [bytearray(10**6) for _ in range(999)]; time.sleep(9)", ["memory"], "memory limit"),
        ("print('s SATISFIABLE')", ["no-model"], "'v' lines are missing"),
        ("print('s SATISFIABLE\\nv 1 two 0')", ["bad-model"], "not a literal"),
        ("print('s SATISFIABLE\\nv 1 -1 0')", ["bad-model"], "both 1 and -1"),
        ("print('s SATISFIABLE\\nv 1 -2 9 0')", ["bad-model"], "holds 9"),
        (
            "open(sys.argv[1], 'w').write('p cnf 2 0'); print('s SATISFIABLE\\nv 1 2 0')",
            ["bad-model"],
            "clause 2",
        ),
        ("sys.exit(20)", ["false-unsat"], "called unsatisfiable"),
        (f"print('c operations 1e+15'); {ANSWER}", ["over-budget"], "1,000,000,000,000,000"),
        (f"print('c operations: 1,234,567'); {ANSWER}", ["over-budget"], "1,234,567"),
        (f"print('c operations 99999999'); {ANSWER}", ["over-budget"], "99,999,999"),
    ],
)
def test_a_commands_answer(project, code, faults, said):
    command = project.script(f"import os, signal, sys, time\n{code}")
    project.suite("right", settings=f"memory: 100\nsolver: {{name: mine, command: {command}}}")
    result = project.run()
    assert project.faults() == {"right.cnf": faults}
    assert said in result.stdout.str()


def test_a_command_gets_clean_dimacs_and_no_shell(project):
    project.write("$(touch hit).cnf", "c note\n1\n-1 0 2 0\n%\n0\n")
    project.suite(
        settings="solver: [{name: a, command: [cp, '{cnf}', '>$x']}, "
        "{name: b, command: [tee, piped]}]"
    )
    project.run()
    assert {(project.path / name).read_text() for name in (">$x", "piped")} == {
        "p cnf 2 2\n1 -1 0\n2 0\n"
    }
    assert not (project.path / "hit").exists()


@pytest.mark.parametrize("mess", ["pass", "shutil.rmtree(os.path.dirname(sys.argv[1]))"])
def test_a_command_never_meets_the_files_of_an_earlier_run(project, mess):
    command = project.script(
        f"import os, shutil, sys\nopen(sys.argv[1] + '.out', 'x')\n{mess}\nsys.exit(20)"
    )
    project.write("other.cnf", "2 0 -2 0")
    project.suite("unsat", settings=f"solver: {{name: mine, command: {command}}}")
    project.run().assert_outcomes(passed=2)
