"""The judge's loop."""

import math
from pathlib import Path

from ...adapters.subjects import Subjects
from ...core.errors import UserError
from ...core.formula import LoadedFormula
from ...host.engine import warm_up
from ...process.channel import Owner
from ..messages import Consult, Generate, Import, Request, RunCase
from .executor import CaseExecutor
from .loading import load
from .reference import consult


def serve(owner: Owner, scratch: Path) -> None:
    subjects = Subjects(scratch)
    executor = CaseExecutor(owner, subjects, scratch)
    warm_up()

    def answer(request: Request) -> object:
        match request:
            case RunCase():
                return executor.run(request)
            case Consult(formula, settings):
                return consult(
                    LoadedFormula(formula), settings, scratch, lambda s: owner.announce(None, s)
                )
            case Generate(source, search_path):
                subjects.search_path = search_path
                return load(source, subjects, math.inf).formula
            case Import(function, search_path, seconds):
                subjects.search_path = search_path
                subjects.require_importable(function, seconds)
                return None

    while True:
        try:
            owner.reply(answer(owner.request()))
        except UserError as error:
            owner.reply(error)
