"""A twin's copy is kept from run to run, and is trusted only after a build that ended well."""

import os
from contextlib import closing

import pytest

from pytest_sscover.suite.builds.copies import COPIES_KEPT, Copies, remove_copies

SCRIPT = "#!/bin/sh\ncost=100\necho c operations $cost; exit 20\n"


class Run:
    """One run's hold on the copies in a folder, with a list of the steps that it has taken."""

    def __init__(self, folder):
        self.copies = Copies(folder)
        self.steps = []

    def hold(self, name="a", build=lambda: True):
        copy = self.copies.folder / name / "project"

        def check_out():
            self.steps.append("check out")
            copy.mkdir()

        self.copies.hold(copy, check_out, lambda: self.steps.append("build") or build())
        return self

    def close(self):
        self.copies.close()
        return self


def interrupt():
    raise KeyboardInterrupt


def names_in(folder):
    return sorted(entry.name for entry in folder.iterdir())


def test_a_kept_copy_is_built_again_and_not_checked_out_again(tmp_path):
    assert Run(tmp_path).hold().hold().close().steps == ["check out", "build"]
    assert Run(tmp_path).hold().close().steps == ["build"]


def test_a_copy_whose_build_failed_is_made_anew(tmp_path):
    Run(tmp_path).hold().close()
    Run(tmp_path).hold(build=lambda: False).close()
    assert Run(tmp_path).hold().close().steps == ["check out", "build"]


def test_a_copy_whose_build_was_interrupted_is_made_anew(tmp_path):
    Run(tmp_path).hold().close()
    with pytest.raises(KeyboardInterrupt):
        Run(tmp_path).hold(build=interrupt)
    assert Run(tmp_path).hold().close().steps == ["check out", "build"]


def test_a_copy_in_use_is_shared_and_neither_built_nor_removed(tmp_path):
    with closing(Run(tmp_path).hold()):
        assert Run(tmp_path).hold().close().steps == []
        remove_copies(tmp_path)
        assert names_in(tmp_path) == ["a"]
    remove_copies(tmp_path)
    assert names_in(tmp_path) == []


def test_only_the_last_few_copies_are_kept(tmp_path):
    for number in range(COPIES_KEPT + 2):
        Run(tmp_path).hold(str(number)).close()
        os.utime(tmp_path / str(number), (number, number))
    assert names_in(tmp_path) == [str(number + 2) for number in range(COPIES_KEPT)]


def test_a_run_keeps_all_of_its_own_copies(tmp_path):
    with closing(Run(tmp_path)) as run:
        for number in range(COPIES_KEPT + 2):
            run.hold(str(number))
    assert len(names_in(tmp_path)) == COPIES_KEPT + 2


def test_a_build_is_incremental_until_its_recipe_changes(repository, monkeypatch):
    log = repository.write(repository.outside / "log", "")
    build = f"build: 'test -e made || (echo >> {log}; cp mine.sh made)', command: ./made"
    repository.doubled({"mine.sh": SCRIPT}, build)
    assert repository.counts() == [200, 100]
    assert repository.counts() == [200, 100]
    assert log.read_text().count("\n") == 2
    monkeypatch.setenv("CFLAGS", "-O0")
    repository.run()
    assert log.read_text().count("\n") == 3


def test_a_solver_with_no_build_runs_what_another_has_built(repository):
    repository.doubled({"mine.sh": SCRIPT}, "")
    solvers = """
    solver:
      - {name: a, build: cp mine.sh first, command: ./first}
      - {name: b, build: cp mine.sh second, command: ./second}
      - {name: c, command: ./first}
    """
    repository.bench.suite("unsat", settings=solvers)
    assert repository.counts() == [200, 100] * 3


def test_a_cache_that_cannot_be_made_is_done_without(repository, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(repository.write(repository.outside / "file", "")))
    repository.doubled({"mine.sh": SCRIPT}, "command: ./mine.sh")
    assert repository.counts() == [200, 100]
