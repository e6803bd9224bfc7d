"""`sscover init` writes a manifest for the formulas that it finds in a folder."""

import gzip


def test_init_writes_a_suite_that_passes_and_never_overwrites_one(project, sscover):
    assert sscover("init", "new/folder").status == 0
    project.run("new").assert_outcomes(passed=9)
    assert "already exists" in sscover("init", "new/folder").errors


def test_init_covers_the_files_that_are_there(project, sscover):
    for name in ("a.cnf", "deep/er/B.CNF", ".hidden/c.cnf", "notes.txt"):
        project.write(f"mine/{name}", "p cnf 1 1\n1 0\n")
    (project.path / "mine" / "d.cnf.gz").write_bytes(gzip.compress(b"p cnf 0 0\n"))
    assert "covering 3 files" in sscover("init", "mine").output
    project.run("mine").assert_outcomes(passed=3)


def test_init_names_what_it_passed_over_and_why(project, sscover):
    names = "a.cnf.zst set.cnf.tar.gz b.ZIP c.wcnf.xz .old/d.cnf .git/HEAD e\x1b.txt"
    for name in (*names.split(), *(f"logs/{number:02}" for number in range(30))):
        project.write(f"mine/{name}", "")
    (project.path / "mine" / "gone.cnf").symlink_to("absent")
    (project.path / "mine" / "linked").symlink_to("logs")
    first, *notes, _, _ = sscover("init", "mine").output.splitlines()
    assert "covering 1 file." in first
    assert [note.removeprefix("Passed over ").split(";")[0] for note in notes] == [
        ".old/d.cnf: hidden",
        "b.ZIP, set.cnf.tar.gz: an archive",
        "c.wcnf.xz: not plain CNF, going by the name.",
        r"e\x1b.txt, logs/00, logs/01, logs/02, logs/03 and 26 more: not named .cnf or .dimacs",
        "gone.cnf: a broken link, or not a regular file.",
        "linked: a link to a folder",
    ]


def test_init_sees_a_manifest_in_any_letter_case(project, sscover):
    project.write("mine/A.SUITE.YML", "")
    assert "A.SUITE.YML already exists" in sscover("init", "mine").errors
