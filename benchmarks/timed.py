"""Time one piece of work on one file, in a process of its own: `timed.py WORK FILE`.

Prints seconds and peak bytes. Both sides first do the work on a small file, so no import is timed.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path


def our_reader(path: str) -> object:
    from solver import read_dimacs

    return read_dimacs(path)


def our_verdict(path: str) -> object:
    from solver import read_dimacs, solve

    return solve(read_dimacs(path))


def peer_reader(path: str) -> object:
    from pysat.formula import CNF

    return CNF(from_file=path)


def peer_verdict(path: str) -> object:
    from pysat.formula import CNF
    from pysat.solvers import Solver

    with Solver(name="cadical195", bootstrap_with=CNF(from_file=path).clauses) as cadical:
        return cadical.solve()


def main(name: str, path: str) -> None:
    work = {w.__name__: w for w in (our_reader, our_verdict, peer_reader, peer_verdict)}[name]
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder, "small.cnf")
        small.write_text("p cnf 2 10000\n" + "1 -2 0\n" * 10_000)
        work(str(small))
    started = time.perf_counter()
    _kept = work(path)  # so that freeing it is not timed
    seconds = time.perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(seconds, peak if sys.platform == "darwin" else peak * 1024)


if __name__ == "__main__":
    main(*sys.argv[1:])
