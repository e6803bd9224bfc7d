"""Reading DIMACS: every spelling that has one meaning, and an error for any other."""

import bz2
import csv
import gzip
import io
import json
import lzma
import random
import warnings
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import DimacsError, DimacsWarning, Formula, read_dimacs, write_dimacs
from solver.dimacs import literals, scanner, text

SAMPLES = Path(__file__).parent.parent / "data" / "dimacs"
_, *EXPECTED = csv.reader((SAMPLES / "expected.tsv").read_text().splitlines(), delimiter="\t")
NAMED_IN_ERROR = {
    "fewer-clauses-than-header.cnf": "line 1: .*5 clauses, but 3",
    "xor-line.cnf": "line 2: .*XOR",
    "weighted.cnf": "line 1: .*WCNF",
    "quantified.cnf": "line 2: .*QDIMACS",
    "not-dimacs.cnf": "line 1: .*'hello'",
    "zero-bytes.cnf": "is empty",
    "overflow.cnf": "line 2: .*limit",
}
PLAIN = "c Grüße\np cnf 3 3\n1 -2 0\n2 3 0\n-1 0\n"
CLAUSES = ((1, -2), (2, 3), (-1,))


def read(content, **options):
    """Read a path or some bytes, and give the formula and the warnings about it."""
    source = content if isinstance(content, Path) else io.BytesIO(content)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        formula = read_dimacs(source, **options)
    for warning in caught:
        assert warning.category is DimacsWarning
    return formula, [str(warning.message) for warning in caught]


@pytest.mark.parametrize(("name", "outcome", "clauses"), EXPECTED, ids=[row[0] for row in EXPECTED])
def test_samples(name, outcome, clauses):
    if outcome == "error":
        with pytest.raises(DimacsError, match=f"{name}.*{NAMED_IN_ERROR[name]}"):
            read(SAMPLES / name)
    else:
        formula, warned = read(SAMPLES / name)
        assert list(map(list, formula.clauses)) == json.loads(clauses)
        assert len(warned) == (1 if outcome == "warning" else 0)


@pytest.mark.parametrize(
    "pack",
    [bytes, gzip.compress, lzma.compress, bz2.compress],
    ids=["plain", "gzip", "xz", "bzip2"],
)
@pytest.mark.parametrize(
    "line_end", ["\n", "\r\n", "\r", "\r\r\n"], ids=["LF", "CRLF", "CR", "CRCRLF"]
)
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"],
)
def test_any_packing_line_end_and_encoding(pack, line_end, encoding):
    content = pack(PLAIN.replace("\n", line_end).encode(encoding))
    formula, warned = read(content)
    assert formula == Formula(CLAUSES, 3)
    assert warned == []


@pytest.mark.parametrize(
    "content",
    [
        "p cnf 3 3\n1\xa0-2 0\f2\u20033\v0\n\u22121 0",
        "p cnf 3 3 c three\n1 c a clause\nc in between\n-2 0c note\n2 3 0 # note\n-1 0\nc end",
        "% a remark\ncnf by hand\n  p\tcnf  3\t3 \n+1 -02 0 2 3 00 -1 0\n%\n0\n",
        "p cnf 3 3 1 -2 0 2 3 0 -1 0",
        PLAIN + "\x1a",
        PLAIN.replace("\n", "\u2028"),
        PLAIN.replace("\n", "\x85") + "\n",
        "c \xc3\x85 1999\n" + PLAIN,
        "%\n% a banner\n%\n" + PLAIN,
    ],
    ids=[
        "Unicode spaces and minus",
        "comments within lines",
        "written by hand",
        "one line",
        "Ctrl-Z",
        "line separator",
        "next line",
        "mojibake in a comment",
        "banner",
    ],
)
def test_any_white_space_and_comment_placement(content):
    formula, warned = read(content.encode())
    assert formula == Formula(CLAUSES, 3)
    assert warned == []


@pytest.mark.parametrize("padding", [0, 100_000], ids=["small", "across-blocks"])
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1 2.5 0", "found '2.5'"),
        ("1-2 0", "found '1-2'"),
        ("1 - 2 0", "found '-'"),
        ("1 --2 0", "found '--2'"),
        ("1 -0", "found '-0'"),
        ("1_0 0", "found '1_0'"),
        ("\u0663 0", "expected a literal"),
        ("1 2c 0", "found '2c'"),
        ("-2147483648 0", "limit"),
        ("18446744073709551617 0", "limit"),
        ("-" + "9" * 5000 + " 0", "limit"),
        ("p cnf 1 1", "second header"),
        ("p cnf three", "expected the header"),
        ("k 2 1 2 0", "cardinality"),
    ],
    ids=lambda value: value[:20],
)
def test_an_error_names_its_line(padding, line, message):
    content = "p cnf 2 1\n" + "1 -2 0\n" * padding + line + "\n"
    with pytest.raises(DimacsError, match=f"line {padding + 2}: .*{message}"):
        read(content.encode())


def test_missing_terminators_are_refused_unless_lenient():
    content = b"p cnf 1 2\n1\n-1 0\n"
    with pytest.raises(DimacsError, match=r"2 clauses, but 1 .*lenient"):
        read(content)
    formula, [warning] = read(content, lenient=True)
    assert formula.clauses == ((1, -1),)
    assert "can change the verdict" in warning


def test_clauses_after_the_end_mark_are_not_dropped_in_silence():
    formula, [warning] = read(b"p cnf 1 1\n1 0\n%\n-1 0\n")
    assert formula.clauses == ((1,),)
    assert "line 3" in warning


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"BZh9 nonsense", "damaged"),
        (b"c nothing but a comment\n", "empty"),
        (b"1 0\np cnf 1 1\n", "header comes after"),
        (b"p cnf 2147483648 0\n", "limit"),
        (PLAIN.encode() + bytes(1000), "zero bytes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_are_no_formula(content, message):
    with pytest.raises(DimacsError, match=message):
        read(content)


def test_a_file_that_is_open_as_text():
    assert read_dimacs(io.StringIO(PLAIN)) == Formula(CLAUSES, 3)


def test_an_empty_clause_among_extra_ones_is_pointed_out():
    _, warned = read(b"p cnf 1 1\n1 0 0\n1 0\n")
    assert "an empty one too" in warned[0]


def test_a_missing_file(tmp_path):
    with pytest.raises(DimacsError, match=r"absent\.cnf: No such file"):
        read(tmp_path / "absent.cnf")


_LITERALS = st.integers(1 - 2**31, 2**31 - 1).filter(bool)
_WORDS = st.sampled_from(
    ["p cnf 2 2", "c", "%", "0", "0", "1", "-2", "-", "17", "9" * 25, "x", " ", " ", "\n", "\t"]
)


@given(st.lists(st.lists(_LITERALS, max_size=5).map(tuple), max_size=40).map(tuple))
def test_writing_then_reading_is_the_identity(clauses):
    formula = Formula(clauses, max((abs(x) for clause in clauses for x in clause), default=0))
    written = io.StringIO()
    write_dimacs(formula, written)
    read_back, warned = read(written.getvalue().encode())
    assert read_back == formula
    assert warned == []


@pytest.mark.parametrize("digits", range(1, 11))
def test_numbers_of_every_length_in_a_large_file(digits):
    rng, highest = random.Random(digits), min(10**digits, 2**31) - 1
    numbers = [highest, *(rng.randint(1, highest) for _ in range(3000))]
    words = [rng.choice(["", "-"]) + str(number) for number in numbers]
    content = "".join(word + rng.choice([" ", "\t", "\n", " \n "]) for word in words) + "00"
    formula, _ = read(content.encode())
    assert formula == Formula((tuple(map(int, words)),), highest)


def outcome_of(content):
    """What a lenient reading gives: the formula and its warnings, or the text of the error."""
    try:
        return read(content, lenient=True)
    except DimacsError as error:
        return str(error)


@given(
    st.sampled_from([b"", b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"\xff\xfe", b"p cnf 1 1\n"]),
    st.binary(),
)
def test_any_bytes_give_a_formula_or_our_own_error(start, rest):
    outcome = outcome_of(start + rest)
    if isinstance(outcome, str):
        assert outcome.startswith("<stream>")
    else:
        formula, _ = outcome
        assert isinstance(formula, Formula)


@given(st.lists(_WORDS, max_size=30), st.sampled_from(["", " "]), st.integers(1, 20))
def test_the_fast_path_and_the_block_size_change_nothing(words, separator, block):
    content = separator.join(words).encode()
    expected = outcome_of(content)
    for worth_numpy, worth_windows in ((0, 0), (0, 10**9), (10**9, 0)):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(literals, "_WORTH_NUMPY", worth_numpy)
            patch.setattr(scanner, "_WORTH_WINDOWS", worth_windows)
            patch.setattr(text, "_BLOCK", block)
            assert outcome_of(content) == expected


def test_a_header_with_no_counts_is_read_like_a_missing_one():
    assert read(b"p cnf\n1 -2 0\n") == read(b"1 -2 0\n")
    with pytest.raises(DimacsError, match="the file is empty"):
        read(b"p cnf\n")
