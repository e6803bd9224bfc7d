"""A manifest gives its cases, or else an error that names the line and the mend."""

import json
import re

import jsonschema
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.manifests.schema import json_schema
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError

FILES = 'files: "*.cnf"\n'
ALIAS_CHAIN = "a0: &a0 x\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}]\n" for i in range(1500))
LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    """A function that reads a manifest's text or bytes beside three files, and gives its cases."""
    folder = tmp_path_factory.mktemp("manifests")
    for name in ("a.cnf", "sub/new.cnf", "sub/c[1].cnf"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).touch()

    def read(content):
        path = folder / "my.suite.yaml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return Suite(path, Overrides(folder)).cases()

    return read


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("", 1, "no formulas; add 'files' or 'generate'"),
        ("- a\n- b", 1, "expected lines of 'key: value', found a list"),
        (FILES + "timout: 5", 2, "timout: unknown key 'timout'; did you mean 'timeout'"),
        (FILES + "options:\n  revive: true\n  ordre: descending", 4, "did you mean 'order'"),
        (FILES + "c: 1\nc: 2", 3, "c: this key is repeated from line 2"),
        ("files:\n  - a.cnf\n  - nope/*.cnf", 3, "files: 'nope/.*' matches no file"),
        ("files: sub", 1, r"is a folder.*'sub/\*.cnf'"),
        ("c: 1\nfiles: *.cnf", 2, "must be quoted"),
        ("files: [**/*.cnf]", 1, "must be quoted"),
        ("files:\n\t- a.cnf", 2, "tab"),
        (FILES + "description: a: b", 2, "in quotes"),
        (FILES + "---\nc: 1", 3, "second YAML document"),
        (FILES + "c: !!python/name:os.system x", 2, "tag"),
        (FILES + "version: 2", 2, "upgrade"),
        (FILES + "solver: {name: a, command: cat | b}", 2, r'command: .*\[sh, -c, "cat \| b"\]'),
        (FILES + "checker: cat && b", 2, "checker: this runs with no shell, so for && write"),
        *(
            (f"{FILES}c: {c}", 2, "c: expected a positive, finite")
            for c in ("0", "-1", ".inf", "nan", "1e999", "true", "", "[1]")
        ),
        (FILES + "expect: maybe", 2, "expect: expected 'sat' or 'unsat', found 'maybe'"),
        (FILES + "memory: lots", 2, "memory: .*512MB"),
        (FILES + "memory: 2000000000", 2, "megabytes"),
        (FILES + "options: {alpha: 2}", 2, "options.alpha"),
        (FILES + "reference: glucose5", 2, "unknown reference 'glucose5'; did you mean"),
        (FILES + "reference: minisat22\nproofs: true", 3, "writes no proofs"),
        (FILES + "solver:\n  - ssc\n  - ssc-litteral", 4, "did you mean 'ssc-literal'"),
        (FILES + "solver: [ssc, ssc]", 2, "listed twice"),
        (FILES + "solver: {python: 'a:b'}", 2, "solver.name: this key is missing"),
        (FILES + "solver: {name: ssc, command: [cat]}", 2, "give yours another name"),
        (FILES + "solver: {name: x, command: [cat], options: {alpha: 1}}", 2, "only the engines"),
        (FILES + "solver:\n  name: x\n  python: mine.py", 4, "such as 'mine:solve'"),
        (FILES + "solver:\n  name: x\n  python: absent:solve", 4, "no module 'absent'"),
        (FILES + "solver:\n  name: x\n  command: [no-such-program]", 4, "was not found"),
        (FILES + "solver: {name: x, command: [cat, {cnf}]}", 2, "must be in quotes"),
        (FILES + "reference: maplesat\nproofs: true", 3, "no proofs that check"),
        (FILES + "solver: {name: x, command: [cat, {proof}]}", 2, "must be in quotes"),
        (FILES + "solver: {name: x, command: [cat], proof: true}", 2, 'put "{proof}" in its'),
        (FILES + "solver: {name: minisat22, proof: true}", 2, "writes no proofs"),
        (FILES + "solver: {name: ssc, input: original}", 2, "only a command reads a file"),
        (FILES + "solver: {name: ssc, depends: [nope/*.so]}", 2, "matches no file"),
        (FILES + "solver: cadicl", 2, "did you mean 'cadical'"),
        (FILES + "checker: [no-such-checker]", 2, "checker: .*was not found"),
        *((f"{FILES}allow: [timeout, {f}]", 2, "can be allowed") for f in ("false-unsat", "crash")),
        (FILES + "solver: {name: ssc, allow: bad-model}", 2, "can be allowed"),
        (FILES + "consult: never", 2, "expected 'always' or 'needed'"),
        (FILES + "degree: 1000", 2, "at most 20"),
        ("files:\n  - {pattern: a.cnf, expct: sat}", 2, "did you mean 'expect'"),
        (
            "files:\n  - {pattern: a.cnf, expect: sat}\n  - {pattern: '*.cnf', expect: unsat}",
            3,
            "both sat and unsat",
        ),
        ("generate:\n  - family: pigeonhol", 2, "did you mean 'pigeonhole'"),
        (FILES + "marks: [nightly, 'a b']", 2, "marks: expected the name of a mark"),
        ("generate:\n  - family: queens\n    marks: timeout", 3, "timeout needs arguments"),
        ("generate:\n  - family: queens", 2, "'size' is missing"),
        ("generate:\n  - family: queens\n    sise: 4", 3, "did you mean 'size'"),
        ("generate:\n  - family: queens\n    size: 4.5", 3, "size must be a whole number"),
        ("generate:\n  - family: queens\n    size: []", 3, "expected a value"),
        ("generate:\n  - family: queens\n    size: [4, 4]", 2, "generated twice"),
        ("generate:\n  - family: queens\n    size: 4\n    seeds: 2", 4, "not random"),
        ("generate:\n  - family: horn\n    variables: 9\n    seeds: 0", 4, "how many seeds"),
        (
            "generate:\n  - family: horn\n    variables: [9, 2]\n    k: 3",
            4,
            "generate.k: k = 3 needs at least 3",
        ),
        ("generate: {family: horn, variables: 9, ratio: 1, clauses: 5}", 1, "not both"),
        ("generate: {family: colouring, vertices: 3, ratio: 9}", 1, "cannot have 27"),
        (
            "generate: {family: horn, variables: 9, seeds: 99999999999999999999}",
            1,
            "limit of 100,000 formulas",
        ),
        ("generate: {family: pigeonhole, holes: 1e5}", 1, "limit of 1,000,000,000 literals"),
        ("generate: {family: horn, variables: 1e300, ratio: 1e300}", 1, "limit"),
        ("generate: {family: tseitin, vertices: 4, degree: 1e12}", 1, "limit"),
        ("files: " + "[" * 100_000, 1, "limit of 32 levels"),
        ("files: &a [*a]", 1, "names no anchor"),
        (ALIAS_CHAIN, 32, "limit of 32 levels"),
        (FILES + "<<<<<<< HEAD\nc: 1\n=======\nc: 2\n>>>>>>> other", 2, "merge conflict"),
        (FILES + 'solver: {name: x, command: [cat], folder: "a\\0"}', 2, "single quotes"),
        ("files: " + "x" * 300, 1, "(too long|matches no file)"),
        (LAUGHS, 19, "aliases expanded"),
    ],
    ids=lambda value: str(value).removeprefix(FILES)[:40],
)
def test_a_mistake_is_given_with_its_line_and_mend(cases, text, line, message):
    with pytest.raises(UserError, match=f"^my.suite.yaml, line {line}: .*{message}"):
        cases(text)


def test_pytest_shows_a_mistake_with_no_traceback(project):
    project.suite("right", settings="timout: 5")
    result = project.run()
    result.stdout.fnmatch_lines(
        ["*ERROR collecting my.suite.yaml*", "my.suite.yaml, line 2: timout: *"], consecutive=True
    )
    assert result.ret == pytest.ExitCode.INTERRUPTED


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_manifest_from_windows(cases, encoding):
    text = "description: Grüße\r\nc: 1e3\r\nexpect: SAT\r\ntimeout: 010\r\n"
    text += "lenient: no\r\nmemory: 2 GiB\r\nfiles: sub\\new.cnf\r\n"
    [case] = cases(text.encode(encoding))
    assert case.settings.c == 1000
    assert case.settings.expect == "sat"
    assert case.settings.timeout == 10
    assert case.settings.memory == 2**31
    assert case.instance == "sub/new.cnf"
    assert case.source.lenient is False


@pytest.mark.parametrize(
    ("patterns", "names"),
    [
        pytest.param(r'"sub\n*.cnf"', ["sub/new.cnf"], id="backslash before n"),
        pytest.param(r'[".\sub\new.cnf"]', ["sub/new.cnf"], id="backslashes in a list"),
        pytest.param(r'["\x61.cnf", ".\sub\new.cnf"]', ["a.cnf", "sub/new.cnf"], id="true escape"),
        pytest.param(r"'sub\*.cnf'", ["sub/c[1].cnf", "sub/new.cnf"], id="single quotes"),
        pytest.param('"sub/c[1].cnf"', ["sub/c[1].cnf"], id="brackets"),
        pytest.param(
            '["**/*.cnf", ./a.cnf]', ["a.cnf", "sub/c[1].cnf", "sub/new.cnf"], id="overlap"
        ),
    ],
)
def test_patterns(cases, patterns, names):
    assert [case.instance for case in cases(f"files: {patterns}")] == names


def test_a_pattern_can_have_its_own_expectation(cases):
    suite_cases = cases(
        "expect: unsat\nfiles: ['**/*.cnf', {pattern: 'sub/n*', expect: sat}, sub/new.cnf]"
    )
    assert [case.settings.expect for case in suite_cases] == ["unsat", "unsat", "sat"]


def test_ids_do_not_depend_on_how_the_entries_are_written(cases):
    suite_cases = cases(
        """
        generate:
          - &base {family: random-ksat, seeds: [7], ratio: [4.0, 4.26], variables: 010, expect: sat}
          - {<<: *base, ratio: 2, seeds: 2}
        """
    )
    assert [case.instance.removeprefix("random-ksat-variables10-") for case in suite_cases] == [
        "ratio4-seed7", "ratio4.26-seed7", "ratio2-seed0", "ratio2-seed1",
    ]  # fmt: skip
    assert suite_cases[3].sweep == "random-ksat-ratio2"
    assert suite_cases[3].settings.expect == "sat"


@pytest.fixture(scope="module")
def shipped_schema(root):
    """A validator for the JSON Schema that the package ships."""
    schema = json.loads((root / "pytest_sscover" / "suite.schema.json").read_text())
    validator = jsonschema.validators.validator_for(schema)
    validator.check_schema(schema)
    return validator(schema)


def test_the_shipped_schema_is_current(shipped_schema):
    current = json.loads(json_schema())
    assert shipped_schema.schema["properties"].keys() == current["properties"].keys()


def test_the_shipped_schema_accepts_the_shipped_manifests(root, shipped_schema):
    for path in (*root.glob("suites/*.suite.yaml"), *root.glob("examples/*/*.suite.yaml")):
        shipped_schema.validate(yaml.safe_load(path.read_text()))


@pytest.mark.parametrize("manifest", [{"fils": "x"}, {"c": 0}, {"expect": "maybe"}], ids=str)
def test_the_shipped_schema_refuses_a_mistake(shipped_schema, manifest):
    with pytest.raises(jsonschema.ValidationError):
        shipped_schema.validate(manifest)


POSITIVE = st.floats(min_value=1e-9, max_value=1e30)


@given(
    POSITIVE,
    POSITIVE,
    st.sampled_from([None, "sat", "unsat"]),
    st.text(),
    st.sets(st.integers(0, 2**64), min_size=1, max_size=4),
    st.booleans(),
)
def test_writing_then_reading_is_the_identity(cases, c, timeout, expect, description, seeds, flow):
    entry = {"family": "horn", "variables": 5, "seeds": list(seeds)}
    manifest = {
        "description": description,
        "c": c,
        "timeout": timeout,
        "expect": expect,
        "generate": [entry],
    }
    suite_cases = cases(yaml.safe_dump(manifest, default_flow_style=flow))
    assert [case.source.parameters["seed"] for case in suite_cases] == list(seeds)
    assert suite_cases[0].settings.c == c
    assert suite_cases[0].settings.timeout == timeout
    assert suite_cases[0].settings.expect == expect


KEYS = st.sampled_from(
    re.findall(
        r"\w+",
        "solver options c memory reference files generate family name "
        "python command folder seeds seed size variables ratio k",
    )
)
WORDS = st.sampled_from(
    ["ssc", "queens", "horn", "a.cnf", "3", "-1", "1e400", "a:b", "", "\0", "9" * 5000]
)
VALUES = st.recursive(
    st.none() | WORDS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=6,
)


@given(
    st.binary()
    | st.text("[]{}:,-*&!\"'\\ \nac1")
    | st.dictionaries(KEYS, VALUES, max_size=3).map(json.dumps)
)
def test_any_bytes_give_cases_or_our_own_error(cases, content):
    try:
        outcome = cases(content)[0].manifest
    except UserError as error:
        outcome = str(error)
    assert outcome.startswith("my.suite.yaml")
