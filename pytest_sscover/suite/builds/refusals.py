"""Telling from a twin's output that its fence has refused it something.

The kernel tells only the process that it refuses, so what that process prints is all the evidence.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from ...adapters.base import Adapter, Answer
from ...adapters.unbuilt import Unbuilt
from ...core.observation import Stop
from ...process.environment import Environment
from ...process.fence import Access, Fence

_COMPLAINT = re.compile(r"(?i)denied|cannot|can't|could not|couldn't|unable|fail|error")
_REST_OF_A_PATH = r"""[^\s'"`‘’:;,()\[\]]"""  # noqa: RUF001 - a compiler's quotation marks
_LONGEST_QUOTE = 300


def with_any_refusal(answer: Answer, log: str, adapter: Adapter) -> Answer:
    """Return a twin's answer, or in its place the fence's refusal, if its output shows one."""
    causes = [stop.cause for stop in answer.stops if not stop.is_limit]
    output = "\n".join([*causes, log, answer.measurements.get("output", "")])
    refusal = refusal_in(output, adapter.environment, adapter.folder, failed=bool(causes))
    if not refusal or isinstance(adapter, Unbuilt):
        return answer
    return Answer(stops=[refusal], measurements=answer.measurements)


def refusal_in(
    output: str, environment: Environment, folder: Path | None, *, failed: bool
) -> Stop | None:
    """Return how the fence has stopped a process that ran in `folder`, or None if nothing shows it.

    A complaint about a closed path shows it. If the process has `failed`, then so does any mention
    of such a path, and any "Permission denied".
    """
    fence = environment.fence
    if not (fence and fence.zones):
        return None
    lines = [
        line for line in dict.fromkeys(output.splitlines()) if failed or _COMPLAINT.search(line)
    ]
    denials = [line for line in lines if "Permission denied" in line]
    start = folder or environment.folder or Path()
    for path in _paths_in("\n".join([*denials, *lines]), fence):
        access = fence.access_to(start / path)
        if access == Access.NONE:
            return Stop("fence", f"it reached the working tree: {path}")
        if access == Access.LIST:
            return Stop("fence", f"it reached what was installed from the working tree: {path}")
    if failed and denials:
        cause = "the fence around the working tree and your programs refused it something"
        return Stop("fence", f"{cause}: {denials[0].strip()[:_LONGEST_QUOTE]}")
    return None


def _paths_in(text: str, fence: Fence) -> Iterator[str]:
    """Yield each word of the text that may be a path. A closed folder's name may have spaces."""
    closed = (re.escape(str(path)) for path, access in fence.zones if access < Access.READ)
    for start in ("|".join(closed), _REST_OF_A_PATH):
        words = re.findall(f"(?:{start}){_REST_OF_A_PATH}*", text.replace("\0", " "))
        yield from dict.fromkeys(words)
