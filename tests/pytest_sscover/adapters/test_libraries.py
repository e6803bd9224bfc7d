"""An IPASIR library on trial."""

import io
import shutil
import subprocess

import pytest

from pytest_sscover.process import linking
from pytest_sscover.suite.case import Case, Settings
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.bundled import solver
from pytest_sscover.utils.errors import UserError

CALLS = "p inccnf\n1 2 0\na -1 0\n-2 3 0\na -1 -3 4 0\na 0\n"
NEGATIVE = "negative_literals: true"
needs_cpp = pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")


@pytest.fixture
def run(trial):
    """A function that tries a library on a text in iCNF or DIMACS, and returns the record."""

    def run_library(library, text=CALLS, **settings):
        source = solver.dimacs.reader.read_sequence(io.StringIO(text))
        candidate = Overrides(library.parent).solver_named(library.name)
        return trial.run(Case(source=source, solver=candidate, settings=Settings(**settings)))

    return run_library


def archive(data, folder, *options):
    """Compile the tiny solver into a static library in the folder, and return its path."""
    source = data / "incremental" / "tiny.c"
    subprocess.run(["cc", "-c", *options, source], cwd=folder, check=True)
    subprocess.run(["ar", "rc", "libtiny.a", "tiny.o"], cwd=folder, check=True)
    return folder / "libtiny.a"


def test_a_sound_library_is_right_and_its_signature_is_its_version(run, tiny_library):
    record = run(tiny_library())
    assert record.right
    assert record.calls == 3
    assert record.solver_version == "tiny 1.0"


def test_a_library_runs_a_plain_formula(run, tiny_library):
    library = tiny_library()
    assert run(library, "p cnf 2 2\n1 2 0\n-2 0\n").certificate == "model"
    assert run(library, "p cnf 1 2\n1 0\n-1 0\n").right


@pytest.mark.parametrize(
    ("seeded", "fault", "call", "detail"),
    [
        ("KEEPS_ASSUMPTIONS", "false-unsat", 3, "in call 3"),
        ("SPARES_NEGATIVE", "bad-core", 2, "in call 2"),
        ("VALUE=1", "bad-model", 1, "ipasir_val(2) gave 1, and not 2, -2 or 0"),
        ("VALUE=0", "bad-model", 1, "it gives variable 1 no value"),
        ("RETURNS=0", "unknown", 2, "it gave up"),
        ("RETURNS=1", "crash", 2, "it returned 1, which is no verdict"),
        ("ASSERTS", "crash", 2, "Assertion `solver->calls != 2' failed"),
        ("EXITS", "crash", 2, "in call 2, its process exited with status 0"),
        ("DIES_AT_RELEASE", "crash", 3, "after call 3, its process was killed by SIGSEGV"),
    ],
)
def test_a_fault_names_its_call(run, tiny_library, seeded, fault, call, detail):
    record = run(tiny_library(seeded))
    assert record.faults == (fault,)
    assert record.failed_call == call
    assert detail in record.details[fault]
    assert record.solver_version == "tiny 1.0"


@pytest.mark.parametrize(
    ("value", "detail"),
    [
        ("literal", "ipasir_val(1) gave 1, but ipasir_val(-1) gave -1"),
        ("7", "ipasir_val(-1) gave 7, and not -1, 1 or 0"),
        ("0", "it gives variable 1 no value"),
    ],
)
def test_negative_literals_are_asked_only_on_request(bench, tiny_library, value, detail):
    library = tiny_library(f"VALUE_IF_NEGATIVE={value}")
    bench.write("f.cnf", "p cnf 1 1\n1 0\n")
    entries = f"{{name: a, ipasir: {library}}}, {{name: b, ipasir: {library}, {NEGATIVE}}}"
    manifest = bench.write("a.suite.yaml", f"files: f.cnf\nsolver: [{entries}]")
    usual, asked = bench.records(manifest)
    assert usual.right
    assert detail in asked.details["bad-model"]


def test_only_a_library_is_asked_about_negative_literals(bench):
    bench.suite("unsat", settings=f"solver: {{name: glucose4, {NEGATIVE}}}")
    with pytest.raises(UserError, match="negative_literals: this needs a library"):
        bench.records()


def test_a_variable_needs_no_value_where_both_would_do(run, tiny_library):
    assert run(tiny_library("VALUE=0"), "p inccnf\n1 -1 0\na 0\n").right


@pytest.mark.skipif(not shutil.which("valgrind"), reason="needs Valgrind")
def test_the_instructions_of_all_calls_are_counted(run, tiny_library):
    library = tiny_library()
    formula = "p inccnf\n1 0\n"
    refuted_calls = "a 12 -12 0\n" * 5
    once = run(library, formula + refuted_calls, count="instructions")
    twice = run(library, formula + 2 * refuted_calls, count="instructions")
    assert twice.operations == pytest.approx(2 * once.operations, rel=0.1)


def test_a_missing_function_is_named(run, tiny_library):
    record = run(tiny_library("LACKS_FAILED"))
    assert record.faults == ("build-failed",)
    assert "it lacks ipasir_failed; link it with" in record.details["build-failed"]
    assert record.failed_call is None


def test_hidden_functions_are_called_that(run, tiny_library):
    record = run(tiny_library(flags=("-fvisibility=hidden",)))
    assert "but hidden; compile its code for IPASIR without" in record.details["build-failed"]
    assert "extern" not in record.details["build-failed"]


@needs_cpp
def test_hidden_functions_of_an_archive_are_called_that(run, data, tmp_path):
    record = run(archive(data, tmp_path, "-fPIC", "-fvisibility=hidden"))
    assert "but hidden" in record.details["build-failed"]


@needs_cpp
def test_functions_with_names_of_cpp_are_called_that(run, tiny_library):
    record = run(tiny_library(flags=("-xc++", "-fpermissive", "-w")))
    assert 'declare each function extern "C"' in record.details["build-failed"]


def test_a_function_is_not_replaced_by_that_of_the_c_library(run, tiny_library):
    assert run(tiny_library("HAS_STEP")).right


@pytest.mark.parametrize(
    ("flags", "faults"), [((), ("build-failed",)), (("-Wl,-Bsymbolic",), ())], ids=["open", "bound"]
)
def test_under_a_preload_a_function_that_would_be_replaced_blames_no_solver(
    bench, tiny_library, flags, faults
):
    library = tiny_library("HAS_STEP", flags=flags)
    entry = f"{{name: a, ipasir: {library}, env: {{LD_PRELOAD: libm.so.6}}}}"
    bench.suite("unsat", settings=f"solver: {entry}")
    [record] = bench.records()
    assert record.faults == faults


@needs_cpp
class TestAddressSanitizer:
    CATCHES = """
        extern "C" int step(int status) {
          try { throw status; } catch (int caught) { return caught; }
        }
    """

    def test_a_right_library_may_catch_exceptions_in_a_function_named_step(
        self, run, data, tmp_path
    ):
        (tmp_path / "step.cpp").write_text(self.CATCHES)
        sources = "-xc", data / "incremental" / "tiny.c", "-xc++", "step.cpp"
        options = "-shared", "-fPIC", "-fsanitize=address", "-DHAS_STEP"
        subprocess.run(["c++", *options, *sources, "-o", "lib.so"], cwd=tmp_path, check=True)
        assert run(tmp_path / "lib.so").right

    def test_a_double_free_in_an_archive_is_named(self, run, data, tmp_path):
        record = run(archive(data, tmp_path, "-g", "-fPIC", "-fsanitize=address", "-DFREES_TWICE"))
        assert record.crash_site.startswith("AddressSanitizer: double-free in ipasir_solve")


def test_a_missing_symbol_is_named(run, tiny_library):
    record = run(tiny_library("free=let_go"))
    assert "undefined symbol: let_go; build a shared library" in record.details["build-failed"]


def test_a_file_that_is_no_library_blames_no_solver(run, tmp_path):
    (tmp_path / "lib.so").write_text("hello")
    record = run(tmp_path / "lib.so")
    assert "lib.so cannot be used: it does not load" in record.details["build-failed"]


def test_a_missing_library_is_a_mistake(tmp_path):
    with pytest.raises(UserError, match=r"there is no library 'lib\.so' in .*: build it"):
        Overrides(tmp_path).solver_named("lib.so")


@needs_cpp
class TestStatic:
    def test_it_is_linked(self, run, data, tmp_path):
        assert run(archive(data, tmp_path, "-fPIC")).right

    def test_its_code_must_be_position_independent(self, run, data, tmp_path):
        record = run(archive(data, tmp_path, "-fno-pic"))
        assert "compile it again with -fPIC" in record.details["build-failed"]

    @pytest.fixture
    def needy(self, data, tmp_path):
        """An archive in lib/, which needs the shared library lib/more/libmore.so."""
        more = tmp_path / "lib" / "more"
        more.mkdir(parents=True)
        (more / "more.c").write_text("void let_go(void *solver) {}")
        subprocess.run(
            ["cc", "-shared", "-fPIC", "more.c", "-o", "libmore.so"], cwd=more, check=True
        )
        return archive(data, more.parent, "-fPIC", "-Dfree=let_go")

    def test_a_missing_symbol_points_to_the_file_libs(self, run, needy):
        assert "let_go; name the libraries that it needs" in run(needy).details["build-failed"]

    @pytest.mark.parametrize("libs", ["-static -L more -lmore\n", "more/libmore.so"])
    def test_the_file_libs_is_heeded_and_its_paths_start_beside_it(self, run, needy, libs):
        needy.with_name("LIBS").write_text(libs)
        assert run(needy).right

    def test_the_variables_are_heeded_and_their_paths_start_at_the_folder(self, bench, needy):
        variables = "{LDFLAGS: -Llib/more, LDLIBS: -lmore}"
        bench.suite(
            "unsat", settings=f"solver: {{name: a, ipasir: lib/libtiny.a, env: {variables}}}"
        )
        [record] = bench.records()
        assert record.right

    def test_an_unreadable_libs_is_named(self, run, needy):
        needy.with_name("LIBS").write_text("'-lmore")
        assert "LIBS cannot be read: no closing quotation" in run(needy).details["build-failed"]

    def test_it_does_not_resume_with_libraries_that_may_have_changed(self, needy):
        needy.with_name("LIBS").write_text("-lmore")
        assert not Overrides(needy.parent).solver_named(needy.name).resumable

    def test_a_sanitizers_runtime_is_linked(self, run, data, tmp_path):
        record = run(archive(data, tmp_path, "-fPIC", "-fsanitize=undefined", "-DOVERFLOWS"))
        assert "signed integer overflow" in record.details["crash"]


@pytest.mark.parametrize(("magic", "resumable"), [("!<arch>\n", True), ("!<thin>\n", False)])
def test_an_archive_resumes_only_if_it_holds_its_code(tmp_path, magic, resumable):
    (tmp_path / "lib.a").write_text(magic)
    assert Overrides(tmp_path).solver_named("lib.a").resumable == resumable


def test_a_missing_compiler_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CXX", raising=False)
    with pytest.raises(UserError, match=r"needs the compiler c\+\+.*apt install g\+\+"):
        linking.link(tmp_path / "lib.a", [], tmp_path / "lib.so")


def test_init_writes_a_manifest_for_a_library(project, sscover, tiny_library):
    shutil.copy(tiny_library(), project.path)
    sscover("init", "trial", "--solver", "./libtiny.so")
    manifest = (project.path / "trial" / "trial.suite.yaml").read_text()
    assert "solver: {name: libtiny, ipasir: ./libtiny.so, folder: ..}" in manifest
