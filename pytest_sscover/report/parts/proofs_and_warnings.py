"""The lines of a report on the proofs that were checked, and on the warnings of all cases."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ...core.record import ProofCheck, Record
from ...utils.text import printable

_WARNINGS_SHOWN = 3
_FAILED_CHECKS: tuple[ProofCheck, ...] = ("rejected", "unchecked")


def proofs_and_warnings(records: Sequence[Record], *, verbose: bool) -> Iterator[str]:
    """Yield lines that count the checked proofs, and then the records' distinct warnings.

    Without `verbose`, a long list of warnings is cut short.
    """
    # The reference's proof of a formula counts once, however many solvers ran on the formula.
    reference_proofs = {(record.digest, record.proof) for record in records if record.proof}
    reference_checks = [check for _, check in reference_proofs]
    if reference_checks:
        yield _proofs_line("unsat verdicts of the reference", reference_checks)
    solver_checks = [record.own_proof for record in records if record.own_proof]
    if solver_checks:
        yield _proofs_line("of the solvers' own", solver_checks)

    warnings = sorted({record.warning for record in records if record.warning})
    # Hiding a single warning would save no line.
    show_all = verbose or len(warnings) <= _WARNINGS_SHOWN + 1
    shown = warnings if show_all else warnings[:_WARNINGS_SHOWN]
    yield from (f"Warning: {printable(warning)}" for warning in shown)
    hidden = len(warnings) - len(shown)
    if hidden:
        yield f"And {hidden:,} more warnings, which -v shows."


def _proofs_line(subject: str, checks: Iterable[ProofCheck]) -> str:
    counts = Counter(checks)
    phrases = [f"{counts['checked']:,} of {counts.total():,} {subject} checked"]
    phrases += [f"{counts[check]:,} {check}" for check in _FAILED_CHECKS if counts[check]]
    return f"Proofs: {', '.join(phrases)}"
