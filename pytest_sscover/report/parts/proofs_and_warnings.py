"""What concerns the proofs and the formulas, whichever solvers ran."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ...core.record import ProofCheck, Record
from ...core.text import printable

_WARNINGS_SHOWN = 3
_FAILED: tuple[ProofCheck, ...] = ("rejected", "unchecked")


def proofs_and_warnings(records: Sequence[Record], *, verbose: bool) -> Iterator[str]:
    formulas = {(record.digest, record.proof) for record in records if record.proof}
    yield from _proofs("unsat verdicts of the reference", (proof for _, proof in formulas))
    yield from _proofs("of the solvers' own", (r.own_proof for r in records if r.own_proof))
    warnings = sorted({record.warning for record in records if record.warning})
    few = len(warnings) <= _WARNINGS_SHOWN + 1
    shown = warnings if verbose or few else warnings[:_WARNINGS_SHOWN]
    yield from (f"Warning: {printable(warning)}" for warning in shown)
    if hidden := len(warnings) - len(shown):
        yield f"And {hidden:,} more warnings, which -v shows."


def _proofs(whose: str, checks: Iterable[ProofCheck]) -> Iterator[str]:
    if counts := Counter(checks):
        line = f"Proofs: {counts['checked']:,} of {counts.total():,} {whose} checked"
        yield line + "".join(f", {counts[kind]:,} {kind}" for kind in _FAILED if counts[kind])
