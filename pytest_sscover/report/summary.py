"""The summary: a row for each suite and solver, and what the run shows about each solver."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ..core.grouping import by_solver, grouped, suite_titles
from ..core.record import FAULTS, WRONG_ANSWERS, WRONG_VERDICTS, Record
from ..core.table import Table, cells
from ..core.text import compact, plural, printable, ratio

_HEADER = (
    "Suite",
    "Solver",
    "Cases",
    "Right",
    "Wrong known",
    "Wrong new",
    "N",
    "Max ops/N^3",
    "Time",
)
_TOLD_ELSEWHERE = WRONG_ANSWERS | {"over-budget"}


def suite_table(records: Sequence[Record]) -> Table:
    title = suite_titles(records)
    groups = grouped(records, lambda record: (title(record), record.label))
    rows = [cells(*names, *_figures(group)) for names, group in sorted(groups.items())]
    return Table("Suites", _HEADER, rows, numeric=range(2, 9))


def _figures(records: Sequence[Record]) -> Iterator[object]:
    sizes = sorted(record.size for record in records if record.size is not None)
    ratios = [record.per_cube for record in records if record.per_cube is not None]
    seconds = sum(record.seconds for record in records)
    yield len(records)
    yield sum(record.right for record in records)
    yield sum(record.wrong and record.known for record in records)
    yield sum(record.wrong and not record.known for record in records)
    yield "-".join(dict.fromkeys(map(compact, sizes[:1] + sizes[-1:]))) or "-"
    yield ratio(max(ratios)) if ratios else "-"
    yield f"{seconds:.{2 if seconds < 10 else 0}f}s"


def findings(records: Sequence[Record]) -> dict[str, list[str]]:
    """For each solver, one plain line per claim."""
    return {
        printable(label): [correctness(own), bound(own), *_other_faults(own)]
        for label, own in by_solver(records).items()
    }


def correctness(records: Sequence[Record]) -> str:
    judged = [record for record in records if record.verdict and record.reference]
    errors = []
    for truth, said in (("sat", "unsat"), ("unsat", "sat")):
        verdicts = [str(record.verdict) for record in judged if record.reference == truth]
        if wrong := verdicts.count(said):
            total = plural(len(verdicts), f"{truth}isfiable formula")
            errors.append(f"{wrong:,} of {total} called {said}isfiable")
    if bad_models := sum("bad-model" in record.faults for record in records):
        errors.append(plural(bad_models, "bad model"))
    unjudged = (record.faults for record in records if not record.reference)
    if unexpected := sum(not WRONG_VERDICTS.isdisjoint(faults) for faults in unjudged):
        errors.append(f"{plural(unexpected, 'verdict')} against the manifest's `expect` alone")
    if errors:
        return f"Correctness: refuted, {'; '.join(errors)}"
    if not judged:
        return "Correctness: not checked, no verdict met the reference's"
    caveat = " here; SSC is wrong on other formulas" if records[0].by_ssc else ""
    return f"Correctness: held on {len(judged):,} of {len(judged):,}{caveat}"


def bound(records: Sequence[Record]) -> str:
    counted = [record for record in records if record.operations is not None]
    if not counted:
        read = any(record.size is not None for record in records)
        return (
            f"Bound: not checked, {'the solver gave no count' if read else 'no formula was read'}"
        )
    over = sum("over-budget" in record.faults for record in counted)
    outcome = f"refuted, exceeded on {over:,}" if over else f"held on {len(counted):,}"
    line = f"Bound: {outcome} of {len(counted):,}"
    if constants := Counter(record.c for record in counted if record.c):
        shares = (f"{c:g} on {count:,}" for c, count in sorted(constants.items()))
        line += f" (c = {', '.join(shares) if len(constants) > 1 else f'{min(constants):g}'})"
    rest = len(records) - len(counted)
    return f"{line}; not checked on {rest:,}" if rest else line


def _other_faults(records: Sequence[Record]) -> Iterator[str]:
    counts = Counter(fault for record in records for fault in record.faults)
    if others := [f for f in FAULTS if counts[f] and f not in _TOLD_ELSEWHERE]:
        yield "Other faults: " + ", ".join(f"{counts[fault]:,} {fault}" for fault in others)


def remarks(records: Sequence[Record]) -> list[str]:
    """What concerns the formulas and the reference, whichever solvers ran."""
    lines = []
    formulas = {(record.digest, record.proof) for record in records if record.proof}
    if proofs := Counter(proof for _, proof in formulas):
        share = f"{proofs['checked']:,} of {len(formulas):,}"
        line = f"Proofs: {share} unsat verdicts of the reference checked"
        failed = (
            f", {proofs[kind]:,} {kind}" for kind in ("rejected", "unchecked") if proofs[kind]
        )
        lines.append(line + "".join(failed))
    warnings = sorted({record.warning for record in records if record.warning})
    return lines + [f"Warning: {printable(warning)}" for warning in warnings]
