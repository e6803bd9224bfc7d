"""The main loop of the judge."""

import gc
import math
from pathlib import Path

from ...formulas.loaded import LoadedFormula
from ...host.pool import HostPool
from ...process.channel import Client
from ...utils.errors import UserError
from ..messages import CheckStartable, Consult, Generate, Request, RunCase
from .executor import CaseExecutor
from .loading import load
from .reference import consult


def serve(client: Client, scratch: Path) -> None:
    """Answer requests, such as to run a case, until the client hangs up.

    `scratch` is a temporary folder.
    """
    hosts = HostPool(scratch)
    executor = CaseExecutor(client, hosts, scratch)
    gc.freeze()  # the garbage collector need not scan the imported modules again

    def answer(request: Request) -> object:
        match request:
            case RunCase():
                return executor.run(request)
            case Consult(formula, settings):
                return consult(LoadedFormula(formula), settings, hosts, scratch)
            case Generate(source, search_path):
                hosts.search_path = search_path
                return load(source, hosts, math.inf).formula
            case CheckStartable(adapter, search_path, seconds):
                hosts.search_path = search_path
                adapter.check_startable(hosts, seconds)
                return None

    while True:
        try:
            client.reply(answer(client.request()))
        except UserError as error:
            client.reply(error)
        executor.clean_up()
