"""Finding people's functions, and keeping them apart."""

MINE = '{name: mine, python: "mine:solve"}'


def test_two_folders_may_use_one_module_name(project):
    for count in (1, 2):
        project.write(f"{count}/mine.py", f"def solve(clauses, meter): meter.add({count})")
        project.write(f"{count}/my.suite.yaml", f"solver: {MINE}\nfiles: ../unsat.cnf")
    project.formulas("unsat")
    project.run().stdout.fnmatch_lines(["1/my.suite.yaml *mine*", "2/my.suite.yaml *mine*"])
    assert [record["operations"] for record in project.records()] == [1, 2]


def test_a_function_can_be_a_family(project):
    project.write(
        "mine.py",
        "def chain(n, tag, seed):\n    assert tag == '010'\n    return [[n + seed]] * (6 // n)",
    )
    project.write(
        "my.suite.yaml", "generate: {family: 'mine:chain', n: [2, 0], tag: '010', seeds: [5]}"
    )
    project.run().stdout.fnmatch_lines(
        ["bad-input: the family mine:chain failed: ZeroDivisionError*"]
    )
    record = project.records()[0]
    assert (record["instance"], record["variables"], record["clauses"]) == (
        "mine:chain-n2-tag010-seed5",
        7,
        3,
    )


def test_another_package_can_offer_solvers_and_families(project):
    project.write(
        "offer.py", "def solve(clauses, meter): return [1]\ndef units(n): return [[1]] * n"
    )
    project.write("offer-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: offer\nVersion: 1\n")
    project.write(
        "offer-1.dist-info/entry_points.txt",
        "[sscover.solvers]\nyes-man = offer:solve\n[sscover.families]\nunits = offer:units\n",
    )
    project.write("suite/my.suite.yaml", "solver: yes-man\ngenerate: {family: units, n: [1, 2]}")
    project.pytester.runpytest_subprocess().assert_outcomes(passed=2)


def test_a_family_and_two_solvers_may_share_a_module_name(project):
    project.write("mine.py", "def pairs(n): return [[n], [-n]]")
    for name, count in (("a", 1), ("b", 2)):
        project.write(f"{name}/helper.py", f"COUNT = {count}")
        project.write(
            f"{name}/mine.py",
            "def solve(clauses, meter):\n    import helper\n    meter.add(helper.COUNT)",
        )
    project.write(
        "my.suite.yaml",
        """
        solver:
          - {name: a, python: "mine:solve", folder: a}
          - {name: b, python: "mine:solve", folder: b}
        generate: {family: "mine:pairs", n: [1, 2]}
        """,
    )
    project.run().assert_outcomes(passed=4)
    assert [record["operations"] for record in project.records()] == [1, 2, 2, 1]


def test_a_function_on_pytests_own_path(project):
    project.write("src/mine.py", "def solve(clauses, meter): pass")
    project.suite("unsat", settings=f"solver: {MINE}")
    project.run("-o", "pythonpath=src").assert_outcomes(passed=1)
