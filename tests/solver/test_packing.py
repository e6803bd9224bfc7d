"""Packed files are read whole or refused: no damage may lose a part of a formula."""

import bz2
import gzip
import io
import lzma
import random
import sys
import tarfile
import zipfile
from functools import partial

import pytest

from solver import DimacsError, Formula, read_dimacs
from solver.dimacs import contents, packing
from solver.dimacs.text import unpacked_chunks

zstd = pytest.importorskip("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")

# The first half is a whole formula too, so only the unpacking can tell that the second is lost.
FIRST, SECOND = b"p cnf 1 1\n1 0\n", b"-1 0\n"
BOTH = Formula(((1,), (-1,)), 1)
PACKERS = {
    "gzip": gzip.compress,
    "xz": partial(lzma.compress, preset=0),
    "lzma": partial(lzma.compress, format=lzma.FORMAT_ALONE, preset=0),
    "bzip2": partial(bz2.compress, compresslevel=1),
    "zstd": partial(zstd.compress, options={zstd.CompressionParameter.checksum_flag: 1}),
}
PACKERS["zstandard"] = PACKERS["zstd"]
SKIPPABLE_FRAME = b"\x53\x2a\x4d\x18\3\0\0\0abc"

pytestmark = pytest.mark.filterwarnings("ignore::solver.DimacsWarning")


def hide(monkeypatch, *modules):
    """Make the standard zstd module, its backport and those modules fail to import."""
    for name in ("compression.zstd", "backports.zstd", *modules):
        monkeypatch.setitem(sys.modules, name, None)


@pytest.fixture(params=PACKERS)
def pack(request, monkeypatch):
    """Each format's function that packs bytes. zstd comes twice, once for each reader of it."""
    if request.param == "zstandard":
        pytest.importorskip("zstandard")
        hide(monkeypatch)
    return PACKERS[request.param]


def read(content):
    return read_dimacs(io.BytesIO(content))


@pytest.mark.parametrize("piece", [6, 7, 2**10])
def test_every_stream_is_read(pack, piece, monkeypatch):
    monkeypatch.setattr(packing, "_INPUT", piece)
    monkeypatch.setattr(packing, "_OUTPUT", piece)
    assert read(pack(b"") + pack(FIRST[:5]) + pack(FIRST[5:]) + pack(b"") + pack(SECOND)) == BOTH


def test_a_stream_that_is_cut_short_anywhere_is_an_error(pack):
    first, second = pack(FIRST), pack(SECOND)
    for content in (first[:-1], *(first + second[:cut] for cut in range(1, len(second)))):
        with pytest.raises(DimacsError, match="damaged or cut short"):
            read(content)


def test_a_damaged_byte_never_loses_a_later_stream(pack):
    first, second = pack(FIRST), pack(SECOND)
    for place in range(len(second)):
        damaged = bytearray(second)
        damaged[place] ^= 0x40
        try:
            formula = read(first + damaged)
        except DimacsError:
            continue
        assert formula == BOTH  # the byte was in a time stamp or the like


@pytest.mark.parametrize("garbage", [b"x", b"-1 0\n" * 9, bytes(4000) + b"\1"], ids=len)
def test_garbage_after_a_stream_is_an_error(pack, garbage):
    with pytest.raises(DimacsError, match="damaged"):
        read(pack(FIRST) + garbage)


@pytest.mark.parametrize(
    ("name", "zeros"), [("xz", 4), ("xz", 4096), ("gzip", 3), ("bzip2", 512), ("lzma", 512)]
)
def test_padding_is_passed_over(name, zeros):
    assert read(b"".join(PACKERS[name](half) + bytes(zeros) for half in (FIRST, SECOND))) == BOTH


@pytest.mark.parametrize(("name", "zeros"), [("xz", 3), ("xz", 4097), ("zstd", 4)])
def test_zeros_that_the_format_forbids_are_an_error(name, zeros):
    with pytest.raises(DimacsError, match="not legal padding"):
        read(PACKERS[name](FIRST) + bytes(zeros))


@pytest.mark.parametrize("pack", ["zstd", "zstandard"], indirect=True)
def test_zstd_frames_to_skip_and_long_windows(pack):
    packer = zstd.ZstdCompressor(options={zstd.CompressionParameter.window_log: 28})
    long = packer.compress(SECOND) + packer.flush()
    content = SKIPPABLE_FRAME.join([b"", pack(FIRST), long, b""])
    assert read(content) == BOTH
    with pytest.raises(DimacsError, match="cut short"):
        read(content[:-1])


def test_zstd_without_a_module_names_the_mend(monkeypatch):
    hide(monkeypatch, "zstandard")
    with pytest.raises(DimacsError, match=r"packed with zstd.*pytest-sscover\[zstd\].*zstd -d"):
        read(zstd.compress(FIRST))


def archive(kind):
    """The bytes of a "zip" or "tar" archive that holds one file."""
    file = io.BytesIO()
    if kind == "zip":
        with zipfile.ZipFile(file, "w") as zipped:
            zipped.writestr("c.cnf", FIRST)
    else:
        with tarfile.open(fileobj=file, mode="w") as tarred:
            tarred.addfile(tarfile.TarInfo("c.cnf"))
    return file.getvalue()


@pytest.mark.parametrize("kind", ["tar", "zip"])
def test_an_archive_is_called_one(pack, kind):
    for content in (archive(kind), pack(archive(kind))):
        with pytest.raises(DimacsError, match=f"this is a {kind} archive: unpack it"):
            read(content)


def test_a_comment_does_not_make_a_tar_archive():
    assert read(b"c".ljust(257) + b"ustar\0".ljust(300) + b"\n" + FIRST + SECOND) == BOTH


def test_a_file_that_is_packed_twice(pack):
    with pytest.raises(DimacsError, match="packed twice"):
        read(gzip.compress(pack(FIRST)))


@pytest.mark.parametrize(
    ("limit", "message"),
    [("ANY_RATIO_BELOW_BYTES", "times its packed size"), ("MAX_BYTES", "unpacks to more")],
)
def test_a_bomb_is_refused(monkeypatch, limit, message):
    bomb = bz2.compress(b"p cnf 0 0" + b"\n" * 2**21)
    assert read(bomb).clauses == ()
    monkeypatch.setattr(contents, limit, 2**20)
    with pytest.raises(DimacsError, match=message):
        read(bomb)


def test_the_original_bytes_are_kept_beyond_what_is_read_ahead(pack, tmp_path, monkeypatch):
    monkeypatch.setattr(contents, "ANY_RATIO_BELOW_BYTES", 1000)
    original = b"c \xff\r\n" + random.Random(0).randbytes(300_000)
    path = tmp_path / "f.cnf"
    for content in (original, pack(original)):
        path.write_bytes(content)
        assert b"".join(unpacked_chunks(path)) == original
    path.write_bytes(content[:-1])
    with pytest.raises(DimacsError, match=r"f\.cnf: .*cut short"):
        list(unpacked_chunks(path))
