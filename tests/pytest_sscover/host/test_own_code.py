"""A user's solvers and families are found, and those with one module name are kept apart."""

import coverage

MINE = '{name: mine, python: "mine:solve"}'


def test_two_folders_may_use_one_module_name(project):
    for count in (1, 2):
        project.write(f"{count}/mine.py", f"def solve(clauses, meter): meter.add({count})")
        project.write(f"{count}/my.suite.yaml", f"solver: {MINE}\nfiles: ../unsat.cnf")
    project.formulas("unsat")
    result = project.run()
    result.stdout.fnmatch_lines(["1/my.suite.yaml *mine*", "2/my.suite.yaml *mine*"])
    assert [record["operations"] for record in project.records()] == [1, 2]


def test_a_function_can_be_a_family(bench):
    bench.write(
        "mine.py",
        """
        def chain(n, tag, seed):
            assert tag == "010"
            return [[n + seed]] * (6 // n)
        """,
    )
    sweep = "{family: 'mine:chain', n: [2, 0], tag: '010', seeds: [5]}"
    bench.write("my.suite.yaml", f"generate: {sweep}")

    failed, built = bench.records()
    assert "bad-input: the family mine:chain failed: ZeroDivisionError" in bench.report(failed)
    assert built.instance == "mine:chain-n2-tag010-seed5"
    assert built.variables == 7
    assert built.clauses == 3


def test_another_package_can_offer_solvers_and_families(project):
    project.write(
        "offer.py",
        """
        def solve(clauses, meter): return [1]
        def units(n): return [[1]] * n
        """,
    )
    project.write("offer-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: offer\nVersion: 1\n")
    project.write(
        "offer-1.dist-info/entry_points.txt",
        """
        [sscover.solvers]
        yes-man = offer:solve
        [sscover.families]
        units = offer:units
        """,
    )
    project.write("suite/my.suite.yaml", "solver: yes-man\ngenerate: {family: units, n: [1, 2]}")
    project.pytester.runpytest_subprocess().assert_outcomes(passed=2)


def test_a_family_and_two_solvers_may_share_a_module_name(bench):
    bench.write("mine.py", "def pairs(n): return [[n], [-n]]")
    for name, count in (("a", 1), ("b", 2)):
        bench.write(f"{name}/helper.py", f"COUNT = {count}")
        bench.write(
            f"{name}/mine.py",
            """
            def solve(clauses, meter):
                import helper
                meter.add(helper.COUNT)
            """,
        )
    bench.write(
        "my.suite.yaml",
        """
        solver:
          - {name: a, python: "mine:solve", folder: a}
          - {name: b, python: "mine:solve", folder: b}
        generate: {family: "mine:pairs", n: [1, 2]}
        """,
    )
    records = bench.records()
    assert [record.solver for record in records] == ["a", "b"] * 2
    assert [record.faults for record in records] == [()] * 4
    assert [record.operations for record in records] == [1, 2] * 2


def test_a_function_is_found_on_pytests_own_path_and_runs_in_pytests_folder(project):
    project.write("src/mine.py", "import os\ndef solve(c, m): assert os.path.exists('src/mine.py')")
    project.suite("unsat", settings=f"solver: {MINE}")
    project.run("-o", "pythonpath=src").assert_outcomes(passed=1)


def test_coverage_counts_the_lines_of_a_function(bench):
    data = coverage.CoverageData(bench.path / "coverage.data")
    settings = bench.write("coveragerc", f"[run]\ndata_file = {data.data_filename()}")
    module = bench.write("mine.py", "def solve(clauses):\n    return [1, -2]\n")
    solver = f"{{name: mine, python: 'mine:solve', env: {{COVERAGE_PROCESS_START: {settings}}}}}"
    bench.suite("right", settings=f"solver: {solver}")
    assert bench.record().right
    data.read()
    assert sorted(data.lines(str(module))) == [1, 2]
