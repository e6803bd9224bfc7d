"""A twin's copy is a real checkout of its revision, with that revision's submodules."""

import subprocess

import pytest

from pytest_sscover.suite.twins import git
from pytest_sscover.suite.twins.checkout import Revision
from pytest_sscover.utils.errors import UserError

SCRIPT = "#!/bin/sh\ncost=100\necho c operations $cost; exit 20\n"


@pytest.fixture
def check_out(repository, tmp_path_factory):
    """A function that checks out a revision of a working tree, and returns the copy."""

    def make(name="HEAD", tree=repository.path):
        copy = tmp_path_factory.mktemp("copy")
        Revision(tree, git.commit_named(name, tree), tuple(git.git_folders(tree))).check_out(copy)
        return copy

    return make


@pytest.fixture
def with_submodule(repository):
    """A repository whose last commit moves its submodule by two commits, from 100 to 300."""
    library = repository.outside / "library"
    for cost in ("100", "200", "300"):
        repository.write(library / "mine.sh", SCRIPT.replace("100", cost)).chmod(0o755)
        repository.commit(library)
    repository.git("submodule", "add", library.as_uri(), "library")
    for revision in ("origin/HEAD~2", "origin/HEAD"):
        repository.git("checkout", revision, folder="library")
        repository.commit()
    return repository


def shallow_clone(repository):
    clone = repository.outside / "clone"
    options = "--depth=2", "--recurse-submodules", "--shallow-submodules"
    repository.git("clone", *options, repository.path.as_uri(), clone)
    return clone


def test_git_works_in_the_copy(repository, check_out):
    repository.write("mine.sh", SCRIPT)
    repository.commit()
    repository.git("tag", "--annotate", "--message=first", "v1")
    repository.commit()
    assert repository.git("describe", "--dirty", folder=check_out("HEAD~1")) == "v1"


def test_git_works_in_the_copy_of_a_shallow_clone(with_submodule, check_out):
    with_submodule.commit()
    copy = check_out("HEAD~1", shallow_clone(with_submodule))
    assert with_submodule.git("rev-list", "--count", "HEAD", folder=copy) == "1"


def test_the_copy_has_the_revisions_attributes_and_every_file(repository, check_out):
    repository.write(".gitattributes", "* export-ignore\nold.txt eol=crlf")
    repository.write("old.txt", "a\n")
    repository.write("new.txt", "a\n")
    repository.commit()
    repository.write(".gitattributes", "new.txt eol=crlf")
    repository.git("sparse-checkout", "set", "--no-cone", "/.gitattributes")
    copy = check_out()
    assert (copy / "old.txt").read_bytes() == b"a\r\n"
    assert (copy / "new.txt").read_bytes() == b"a\n"


def test_a_revision_is_the_manifests_where_the_solver_is_in_a_submodule(with_submodule):
    with_submodule.solver("build: git describe --always, command: ./mine.sh, folder: library")
    assert with_submodule.counts(against="HEAD~1") == [300, 100]


@pytest.mark.parametrize("change", [("mv", "library", "moved"), ("rm", "library")], ids=str)
def test_a_submodule_is_found_after_it_has_gone_from_its_place(with_submodule, check_out, change):
    with_submodule.git(*change)
    with_submodule.commit()
    assert "100" in (check_out("HEAD~2") / "library/mine.sh").read_text()


def test_a_submodule_that_the_working_tree_does_without_is_left_out(with_submodule, check_out):
    clone = with_submodule.outside / "clone"
    with_submodule.git("clone", ".", clone)
    assert list((check_out("HEAD", clone) / "library").iterdir()) == []


@pytest.mark.parametrize(
    "change", [("status",), ("mv", "library", "moved"), ("rm", "library")], ids=str
)
def test_a_submodule_that_a_shallow_clone_lacks_can_be_fetched(with_submodule, check_out, change):
    with_submodule.git(*change)
    with_submodule.git("commit", "--amend", "--no-edit")
    clone = shallow_clone(with_submodule)
    with pytest.raises(UserError, match=r"lacks commit \w+ of the submodule library") as raised:
        check_out("HEAD~1", clone)
    subprocess.run(str(raised.value).partition("To fetch it: ")[2], shell=True, check=True)
    assert "100" in (check_out("HEAD~1", clone) / "library/mine.sh").read_text()


def test_no_variable_of_a_hook_reaches_a_twins_build(repository, monkeypatch):
    seen = repository.outside / "seen"
    repository.doubled({"mine.sh": SCRIPT}, f"build: 'env > {seen}', command: ./mine.sh")
    for name in ("GIT_DIR", "GIT_INDEX_FILE", "GIT_AUTHOR_NAME", "GIT_SSH_COMMAND"):
        monkeypatch.setenv(name, "x")
    repository.run()
    names = [line.partition("=")[0] for line in seen.read_text().splitlines()]
    assert "GIT_SSH_COMMAND" in names
    assert {"GIT_DIR", "GIT_INDEX_FILE", "GIT_AUTHOR_NAME"}.isdisjoint(names)


@pytest.mark.parametrize("revision", ["nowhere", "", "--all"])
def test_an_unknown_revision_is_an_error(repository, revision):
    repository.doubled({"mine.sh": SCRIPT}, "command: ./mine.sh")
    with pytest.raises(UserError, match=f"--sscover-against: unknown revision '{revision}'"):
        repository.run(against=revision)


def test_no_repository_is_an_error(bench, monkeypatch):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(bench.path.parent))
    bench.suite("unsat")
    with pytest.raises(UserError, match="must be in a git repository"):
        bench.records(against="HEAD")
