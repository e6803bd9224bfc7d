"""Reading and writing iCNF, in which calls stand between the clauses."""

import gzip
import io
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import DimacsError, Formula, read_dimacs
from solver.dimacs.reader import read_sequence
from solver.dimacs.writer import icnf_chunks
from solver.sequence import Call, CallSequence

PLAIN = "p inccnf\n1 2 0\na -1 0\n-2 3 0\na -1 -3 4 0\na 0\n"
NEWER = """p icnf
i 1 2 0
q -1 0
s SATISFIABLE
m -1 2 0
i -2 3 0
q -1 -3 4 0
s UNSATISFIABLE
u -1 -3 0
f -1 -3 0
q 0
s UNKNOWN
v 9 0
"""
SEQUENCE = CallSequence(
    Formula(((1, 2), (-2, 3)), 4), (Call(1, (-1,)), Call(2, (-1, -3, 4)), Call(2, ()))
)


def read(content):
    """Read the bytes, and give the sequence and the text of any warning about it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        sequence = read_sequence(io.BytesIO(content))
    return sequence, "".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode(),
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace("\n", "\r").encode("utf-16"),
        PLAIN.upper().encode(),
        gzip.compress(PLAIN.encode(), mtime=0),
        b"c a 1 0\np  inccnf c a\n1\n2 0 a\t-1 0 -2\n\n3 0\na -1\n-3 4 0 a 0 c a 5 0",
        PLAIN.encode() + b"%\n0\n",
        NEWER.encode(),
        NEWER.removeprefix("p icnf").encode(),
        NEWER.replace("\ni ", "\n").replace("q", "a").encode(),
    ],
    ids=[
        "plain",
        "CRLF and BOM",
        "CR in UTF-16",
        "capitals",
        "gzip",
        "free layout",
        "end mark",
        "newer",
        "newer with no header",
        "newer with older lines",
    ],
)
def test_each_spelling_gives_the_same_sequence(content):
    sequence, warning = read(content)
    assert sequence == SEQUENCE
    assert not warning


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        (PLAIN + "9 0\n", "the clauses after the last call are ignored"),
        (PLAIN + "9", "the clauses after the last call are ignored"),
        (PLAIN.removesuffix(" 0\n"), "the last call does not end with 0"),
        (PLAIN.replace("inccnf", "inccnf 4 2"), "the counts in the header"),
    ],
    ids=["late clause", "late open clause", "open call", "counts"],
)
def test_a_departure_with_one_meaning_is_read_with_a_warning(text, remark):
    sequence, warning = read(text.encode())
    assert sequence == SEQUENCE
    assert remark in warning


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("p icnf\ni 1\ni 2 0\n", "line 3: what comes before this clause does not end with 0"),
        ("p icnf\nq 1\ns UNKNOWN\n", "line 3: what comes before this answer does not end with 0"),
        ("p icnf\nq 0\nm 1\n2 0\nq 0\n", "line 3: expected a recorded answer on one line"),
        ("p icnf\nl 1 0\n", "line 2: expected a literal or 0, found 'l'"),
        ("p cnf 1 1\ni 1 0\n", "line 2: expected a literal or 0, found 'i'"),
        ("p inccnf\n1 2\na 1 0\n", "line 3: what comes before this call does not end with 0"),
        ("p inccnf\na\na 1 0\n", "line 3: what comes before this call does not end with 0"),
        ("p inccnf\na 0\na x 0\n", "line 3: expected a literal or 0, found 'x'"),
        ("p inccnf\na 99999999999 0\n", "line 2: .* past the limit"),
        ("p inccnf\np cnf 1 1\na 0\n", "line 2: expected a literal or 0, found 'p'"),
        ("p inccnf\na 0\np inccnf\n", "line 3: a second header"),
        ("p cnf 1 1\np inccnf\n", "line 2: a second header"),
        ("1 0\np inccnf\n", "line 2: the header comes after the first clause"),
        ("1 0\na -1 0\n", "line 2: .* a call without the header 'p inccnf'"),
    ],
    ids=[
        "open clause before a clause",
        "open call before an answer",
        "answer on two lines",
        "line of a proof",
        "newer line in a plain formula",
        "open clause",
        "open call",
        "a word",
        "too large",
        "plain header after",
        "header twice",
        "plain header before",
        "late header",
        "no header",
    ],
)
def test_an_error_names_its_line(text, error):
    with pytest.raises(DimacsError, match=error):
        read(text.encode())


def test_a_plain_formula_has_no_calls():
    sequence, _ = read(b"p cnf 2 1\n1 2 0\n")
    assert sequence == CallSequence(Formula(((1, 2),), 2), ())


@pytest.mark.parametrize("text", ["p inccnf\n1 2 0\n", "p icnf\ni 1 2 0\n"])
def test_a_file_with_no_call_is_one_call_with_no_assumptions(text):
    sequence, warning = read(text.encode())
    assert sequence == CallSequence(Formula(((1, 2),), 2), (Call(1, ()),))
    assert not warning


@pytest.mark.parametrize("text", [PLAIN, NEWER], ids=["older", "newer"])
def test_a_sequence_is_not_taken_for_one_formula(text):
    with pytest.raises(DimacsError, match=r"line 1: this is a sequence of calls \(iCNF\)"):
        read_dimacs(io.StringIO(text))


@given(st.lists(st.tuples(st.booleans(), st.lists(st.sampled_from([1, -1, 20, -300])))))
def test_the_plainest_text_is_written_as_it_was_read(lines):
    words = ([*(["a"] if is_call else []), *map(str, line), "0\n"] for is_call, line in lines)
    text = "".join(["p inccnf\n", *map(" ".join, words), "a 0\n"]).encode()
    sequence, _ = read(text)
    assert b"".join(icnf_chunks(sequence)) == text
