"""Each route to the working tree leads a twin into its copy, or else the fence makes it red."""

import shutil
import subprocess
import sys

import pytest

SCRIPT = "#!/bin/sh\ncost=100\necho c operations $cost; exit 20\n"
MODULE = "cost = 100\nprint('c operations', cost)\nraise SystemExit(20)\n"
FUNCTION = "cost = 100\ndef solve(clauses, meter): meter.add(cost)\n"
LOADS_A_LIBRARY = """
import ctypes
def solve(clauses, meter): meter.add(ctypes.c_int.in_dll(ctypes.CDLL(%r), "cost").value)
"""
needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")


def virtual_environment(folder):
    """Make a virtual environment, and return its folder of packages."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    return next(folder.glob("lib/*/site-packages"))


def install(site_packages, source, files):
    """Put files in a virtual environment, as pip does when it installs them from `source`."""
    records = {
        "mysat-1.dist-info/METADATA": "Name: mysat\n",
        "mysat-1.dist-info/direct_url.json": f'{{"url": "{source.as_uri()}"}}',
        "mysat-1.dist-info/RECORD": "".join(f"{name},,\n" for name in files),
    }
    for name, text in (files | records).items():
        (site_packages / name).parent.mkdir(exist_ok=True)
        (site_packages / name).write_text(text)


# The common routes lead into the copy

ROUTES = {
    "a relative path": "command: sh mine.sh",
    "an absolute path": "command: [sh, -c, '. TREE/mine.sh']",
    "a build's absolute path": "build: cp TREE/mine.sh TREE/made, command: ./made",
    "a variable": "command: [sh, -c, '. $SOURCE/mine.sh']",
    "a variable in a build": "build: 'cp $SOURCE/mine.sh $SOURCE/made;', command: ./made",
    "a variable through a link": "command: [sh, -c, '. $LINKED/mine.sh']",
    "a variable of its own": "command: [sh, -c, '. $OWN'], env: {OWN: TREE/mine.sh}",
    "a relative variable of its own": "command: [sh, -c, '. $OWN'], env: {OWN: ./mine.sh}",
    "its own PATH": "command: [sh, -c, mine.sh], env: {PATH: './:/usr/bin:/bin'}",
    "a folder of its own": "command: sh mine.sh, folder: '{dir}'",
}


@pytest.mark.parametrize("keys", ROUTES.values(), ids=ROUTES)
def test_a_command_is_led_into_the_copy(repository, monkeypatch, keys):
    (repository.outside / "link").symlink_to(repository.path)
    monkeypatch.setenv("SOURCE", str(repository.path))
    monkeypatch.setenv("LINKED", str(repository.outside / "link"))
    repository.doubled({"mine.sh": SCRIPT}, keys.replace("TREE", str(repository.path)))
    assert repository.counts() == [200, 100]


def test_a_link_leads_where_it_did_in_the_revision(repository):
    repository.write("old.sh", SCRIPT).chmod(0o755)
    repository.write("new.sh", SCRIPT.replace("100", "200")).chmod(0o755)
    (repository.path / "mine").symlink_to("old.sh")
    repository.commit()
    (repository.path / "mine").unlink()
    (repository.path / "mine").symlink_to("new.sh")
    repository.solver("command: ./mine")
    assert repository.counts() == [200, 100]


@needs_cc
@pytest.mark.parametrize("library", ["./libcore.so", "libcore.so"])
def test_a_function_loads_the_library_of_its_revision(repository, monkeypatch, library):
    monkeypatch.chdir(repository.path)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(repository.path))
    files = {"core.c": "int cost = 100;", "mine.py": LOADS_A_LIBRARY % library}
    repository.doubled(files, "python: 'mine:solve', build: cc -shared core.c -o libcore.so")
    assert repository.counts() == [200, 100]


def test_a_class_is_imported_from_the_copy(repository):
    code = """
    class Solver:
        cost = 100
        def add_clause(self, clause): print("c cost", self.cost)
        def solve(self, assumptions): return False
        def get_core(self): return []
    """
    keys = r"incremental: 'mine:Solver', statistics: {cost: 'cost (\d+)'}"
    repository.doubled({"mine.py": code}, keys)
    assert [record.statistics["cost"] for record in repository.run().records] == [200, 100]


@needs_cc
def test_a_library_finds_its_own_libraries_in_the_copy(repository, data):
    tiny = (data / "incremental/tiny.c").read_text().replace('"tiny 1.0"', "version")
    files = {"tiny.c": f"extern char version[];\n{tiny}", "core.c": 'char version[] = "cost=100";'}
    build = "cc -shared core.c -o libcore.so && cc -shared -fPIC tiny.c -L. -lcore -o libtiny.so"
    repository.doubled(files, f"ipasir: libtiny.so, build: {build}, env: {{LD_LIBRARY_PATH: ./}}")
    versions = [record.solver_version for record in repository.run().records]
    assert versions == ["cost=200", "cost=100"]


def test_a_function_on_pythons_path_is_imported_from_the_copy(repository, monkeypatch):
    repository.doubled({"src/on_the_path.py": FUNCTION}, "python: 'on_the_path:solve'")
    monkeypatch.syspath_prepend(repository.path / "src")
    assert repository.counts() == [200, 100]


HOOK = """
import sys, importlib.machinery
MAPPING = {'mysat': 'TREE/src/mysat'}
class Finder:
    def find_spec(name, path, target):
        if name in MAPPING:
            return importlib.machinery.PathFinder.find_spec(name, [MAPPING[name] + '/..'])
sys.meta_path.append(Finder)
"""
EDITABLE_INSTALLS = {
    "a path": {"mysat.pth": "TREE/src"},
    "an import hook": {"mysat.pth": "import _editable_mysat", "_editable_mysat.py": HOOK},
}


@pytest.mark.parametrize("files", EDITABLE_INSTALLS.values(), ids=EDITABLE_INSTALLS)
@pytest.mark.parametrize("command", [".venv/bin/python -m mysat", "sh run.sh"])
def test_an_editable_install_leads_into_the_copy(repository, files, command):
    sources = {"src/mysat/__main__.py": MODULE, "run.sh": "exec .venv/bin/python -m mysat"}
    repository.doubled(sources, f"command: {command}")
    files = {name: text.replace("TREE", str(repository.path)) for name, text in files.items()}
    install(virtual_environment(repository.path / ".venv"), repository.path, files)
    assert repository.counts() == [200, 100]


@pytest.mark.usefixtures("landlock")
def test_a_build_may_make_a_virtual_environment_of_its_own(repository):
    script = f"""
    {sys.executable} -m venv --without-pip .venv
    top=$(pwd) && cd .venv/lib/*/site-packages && mkdir -p mysat-1.dist-info
    cp "$top/src/mysat.py" . && echo mysat.py,, > mysat-1.dist-info/RECORD
    echo Name: mysat > mysat-1.dist-info/METADATA
    printf '{{"url": "file://%s"}}' "$top" > mysat-1.dist-info/direct_url.json
    """
    keys = "build: sh install.sh, command: .venv/bin/python -m mysat"
    repository.doubled({"src/mysat.py": MODULE, "install.sh": script}, keys)
    assert repository.counts() == [200, 100]
    assert repository.counts() == [200, 100]


@pytest.mark.parametrize("path", ["tables/cost", "TREE/tables/cost", "$TABLES/cost"])
def test_a_twin_may_read_what_is_shared(repository, path):
    script = f"cost=100; echo c operations $((cost + $(cat {path}))); exit 20"
    keys = "command: sh mine.sh, shares: tables/, env: {TABLES: ./tables}"
    repository.doubled({"mine.sh": script.replace("TREE", str(repository.path))}, keys)
    repository.write("tables/cost", "1")
    assert repository.counts() == [201, 101]


def test_a_twin_has_a_temporary_folder(repository):
    repository.doubled({"mine.sh": f'rm "$(mktemp)" || exit\n{SCRIPT}'}, "command: sh mine.sh")
    assert repository.counts() == [200, 100]


def test_the_cache_may_lie_in_the_working_tree(repository, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(repository.path / ".cache"))
    repository.doubled({"mine.sh": SCRIPT}, "build: cp mine.sh made, command: ./made")
    assert repository.counts() == [200, 100]


@pytest.mark.skipif(not shutil.which("valgrind"), reason="needs Valgrind")
def test_a_twins_instructions_are_counted_behind_the_fence(repository):
    script = "cost=100\nfor i in $(seq $((cost * $(wc -l < $1)))); do :; done; exit 20"
    repository.doubled({"mine.sh": script}, "command: 'sh mine.sh {cnf}'")
    with (repository.path / "my.suite.yaml").open("a") as manifest:
        manifest.write("count: instructions")
    new, old = repository.counts()
    assert 1.5 < new / old < 2.5


# The fence closes all other routes

READS_AND_GOES_ON = "cat TREE/mine.sh; seq 9999; echo c operations 1; exit 20"
TRESPASSES = {
    "a script": ({"run.sh": ". TREE/mine.sh"}, "command: sh run.sh"),
    "a script that goes on": ({"run.sh": READS_AND_GOES_ON}, "command: sh run.sh"),
    "a build": ({"make.sh": "cp TREE/mine.sh made"}, "build: sh make.sh, command: ./made"),
    "a build that goes on": (
        {"make.sh": "echo > TREE/mine.sh.new; seq 99999"},
        "build: sh make.sh, command: ./mine.sh",
    ),
    "a function": ({"f.py": "def solve(*_): open('TREE/mine.sh')"}, "python: 'f:solve'"),
    "an import": ({"f.py": "open('TREE/mine.sh')\n" + FUNCTION}, "python: 'f:solve'"),
    "an import that goes on": (
        {"f.py": "try: open('TREE/mine.sh')\nexcept OSError as error: print(error)\n" + FUNCTION},
        "python: 'f:solve'",
    ),
}


@pytest.mark.usefixtures("landlock")
@pytest.mark.parametrize(("files", "keys"), TRESPASSES.values(), ids=TRESPASSES)
def test_a_twin_that_reaches_the_working_tree_is_red(repository, files, keys):
    files = {name: text.replace("TREE", str(repository.path)) for name, text in files.items()}
    repository.doubled({"mine.sh": SCRIPT} | files, keys)
    mine, twin = repository.run(max_slowdown=None).records
    assert not mine.red
    assert list(twin.why_red) == ["fenced-out"]
    report = repository.bench.report(twin)
    assert f"it reached the working tree: {repository.path}/mine.sh" in report
    assert "`env:`" in report
    assert "`shares:`" in report


@pytest.mark.usefixtures("landlock")
@pytest.mark.parametrize("limit", [None, 0.02])
def test_a_twin_that_hides_the_refusal_and_never_answers_is_red(repository, limit):
    files = {"mine.sh": SCRIPT, "run.sh": f"exec sh {repository.path}/mine.sh 2> /dev/null"}
    repository.doubled(files, "command: sh run.sh")
    [gate] = repository.run(max_slowdown=limit).red
    assert list(gate.why_red) == ["unchecked"]


@pytest.mark.usefixtures("landlock")
def test_a_twin_cannot_write_what_is_shared(repository):
    keys = "build: cp mine.sh tables/, command: ./mine.sh, shares: tables"
    repository.doubled({"mine.sh": SCRIPT}, keys)
    repository.write("tables/cost", "1")
    assert "fenced-out: the fence" in repository.report()
    assert "200" in (repository.path / "tables/mine.sh").read_text()


@pytest.mark.usefixtures("landlock")
@pytest.mark.parametrize("route", ["$TARGET", "OUTSIDE"])
def test_a_twin_cannot_replace_a_program_outside_the_repository(repository, monkeypatch, route):
    folder = route.replace("OUTSIDE", str(repository.outside))
    if route == "$TARGET":
        monkeypatch.setenv("TARGET", str(repository.outside))
    files = {"mine.sh": SCRIPT, "run.sh": f"exec {folder}/mine.sh"}
    repository.doubled(files, f"build: 'cp mine.sh {folder};', command: sh run.sh")
    assert "fenced-out: the fence" in repository.report()
    assert "200" in (repository.outside / "mine.sh").read_text()


@pytest.mark.usefixtures("landlock")
def test_a_twin_cannot_take_over_a_virtual_environment(repository):
    site_packages = virtual_environment(repository.outside / "env")
    files = {"mine.sh": SCRIPT, "make.sh": f"pwd > {site_packages}/mysat.pth"}
    repository.doubled(files, "build: sh make.sh, command: ./mine.sh")
    report = repository.report()
    assert "fenced-out: the fence" in report
    assert "`build: pip install --upgrade --target build/site .`" in report
    assert (site_packages / "mysat.pth").read_text() == f"{repository.path}\n"


@pytest.mark.usefixtures("landlock")
def test_what_was_installed_from_the_working_tree_is_closed_too(repository):
    python = repository.outside / "bin/python"
    repository.doubled({"src/mysat/__main__.py": MODULE}, f"command: {python} -m mysat")
    todays = {"mysat/__main__.py": MODULE.replace("100", "200")}
    install(virtual_environment(repository.outside), repository.path, todays)
    assert "it reached what was installed from the working tree" in repository.report()
