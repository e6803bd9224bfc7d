"""`sscover shrink`. Exits 1 if the formula does not fail."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..core.errors import UserError
from ..core.files import check_writable
from ..core.text import plural, printable
from ..core.values import positive_argument
from ..lab.finds import save_formula
from ..lab.formulas import Clauses, literal_count, variables_of
from ..lab.probe import Probe
from ..lab.shrink import Shrinker
from ..trial.runner import Trial
from .arguments import add_formula, formula_from
from .progress import Progress
from .subject import add_subject, subject_from

_SECONDS = 300


def configure(parser: ArgumentParser) -> None:
    add_formula(parser)
    parser.add_argument(
        "--out", metavar="FILE", type=Path, required=True, help="always holds the best so far"
    )
    parser.add_argument(
        "--seconds",
        metavar="S",
        type=positive_argument,
        default=_SECONDS,
        help=f"stop after so long (default: {_SECONDS})",
    )
    add_subject(parser)


def run(arguments: Namespace) -> int:
    subject, settings = subject_from(arguments)
    original, progress = formula_from(arguments).clauses, Progress()
    if arguments.out.resolve() == Path(arguments.file).resolve():
        raise UserError("--out is the input file, which would be lost; choose another")
    check_writable(arguments.out)
    with Trial(remember=False) as trial:
        probe = Probe(trial, subject, settings)
        if not (faults := probe.faults(original)):
            print(
                f"{subject.label} shows no fault on this formula: nothing to shrink.",
                file=sys.stderr,
            )
            return 1

        def save(best: Clauses) -> None:
            save_formula(
                arguments.out,
                best,
                f"{faults[0]} of {subject.label}, shrunk from {Path(arguments.file).name}",
            )
            progress.show(_size(best))

        save(original)
        shrinker = Shrinker(
            original,
            lambda c: faults[0] in probe.faults(c),
            seconds=arguments.seconds,
            improved=save,
        )
        best = shrinker.run()
    progress.clear()
    print(f"{faults[0]}: from {_size(original)} to {_size(best)}")
    stopped = "Time ran out; the best so far is" if shrinker.timed_out else "It is"
    print(f"{stopped} in {printable(str(arguments.out))}")
    return 0


def _size(clauses: Clauses) -> str:
    parts = plural(len(clauses), "clause"), plural(len(variables_of(clauses)), "variable")
    return f"{plural(literal_count(clauses), 'literal')} ({', '.join(parts)})"
