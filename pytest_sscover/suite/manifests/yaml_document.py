"""A YAML reader that keeps line numbers, and does not guess the types of scalars.

Every scalar stays text, for the schema to type: PyYAML would read `010` as 8 and `no` as false.
The document is built from parser events, so deep nesting and huge aliases are refused early.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import yaml

from ...utils.errors import UserError

MAX_BYTES = 64 * 2**20
MAX_DEPTH = 32
MAX_VALUES = 2_000_000

Location = Sequence[str | int]
"""The keys and list indices that lead from a document's root to one of its values."""

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_MAX_REPAIRS = 1000
_MERGE_CONFLICT = re.compile("^<{7} ", re.MULTILINE)
_NULLS = ("", "~", "null", "Null", "NULL")
_TOO_DEEP = f"nested past the limit of {MAX_DEPTH} levels"
_QUOTE_PATTERNS = 'a pattern that starts with * must be quoted, as in "*.cnf"'


class Quoted(str):
    """A YAML scalar that was in quotes, and so is text even if it looks like a number."""

    __slots__ = ()


@dataclass(slots=True)
class _Node:
    """A value of the document, with the line that it starts on."""

    value: Any
    line: int
    children: dict[str | int, "_Node"] = field(default_factory=dict)
    size: int = 1
    """The number of values in the node, itself included, with aliases expanded."""
    height: int = 0
    """The number of levels nested below the node, with aliases expanded."""


class Document:
    """A YAML file, read into `data` as plain lists, dictionaries, text and None."""

    def __init__(self, path: Path, shown_as: str) -> None:
        """Read and parse the file, or raise `UserError`. Messages call the file `shown_as`."""
        self.shown_as = shown_as
        self._anchors: dict[str, _Node] = {}
        self._root = self._parse(self._read(path))
        self.data = self._root.value

    def error(self, location: Location, cause: str) -> UserError:
        """Return an error that gives the file, and the line and keys of a value in it."""
        node = self._root
        for step in location:
            node = node.children.get(step, node)
        keys = ".".join(step for step in location if isinstance(step, str))
        return self._error_at(node.line, f"{keys}: {cause}" if keys else cause)

    def _error_at(self, line: int, cause: str) -> UserError:
        return UserError(f"{self.shown_as}, line {line}: {cause}")

    def _read(self, path: Path) -> str:
        """Return the file's text, whatever its encoding and line ends."""
        try:
            if path.stat().st_size > MAX_BYTES:
                raise UserError(f"{self.shown_as}: past the limit of {MAX_BYTES // 2**20} MiB")
            content = path.read_bytes()
        except OSError as error:
            raise UserError(f"cannot read {self.shown_as}: {error.strerror}") from None
        try:
            text = content.decode(json.detect_encoding(content))
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
        # An old editor's end-of-file mark, and the no-break spaces that come with pasted text.
        text = text.rstrip("\x1a").replace("\xa0", " ")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def _check_text(self, text: str) -> None:
        """Refuse a character that YAML forbids, and the marker of a merge conflict."""
        forbidden = yaml.reader.Reader.NON_PRINTABLE.search(text)
        if forbidden:
            cause = f"the character {forbidden[0]!r} is not allowed in YAML"
            raise self._error_at(_line_of(forbidden), cause)
        conflict = _MERGE_CONFLICT.search(text)
        if conflict:
            raise self._error_at(_line_of(conflict), "a merge conflict starts here; resolve it")

    def _parse(self, text: str) -> _Node:
        """Parse YAML text into its root node.

        A Windows path in double quotes may hold escapes that YAML refuses. So after an error in a
        quoted scalar, the scalar's backslashes are doubled and the text is parsed again.
        """
        self._check_text(text)
        lines = text.split("\n")
        repaired: set[tuple[int, int]] = set()
        while True:
            try:
                events = yaml.parse("\n".join(lines), _LOADER)
                return self._root_node(events)
            except yaml.MarkedYAMLError as error:
                mark = error.context_mark if "quoted scalar" in str(error.context) else None
                if not mark or (mark.line, mark.column) in repaired or len(repaired) > _MAX_REPAIRS:
                    raise self._syntax_error(error, lines) from None
                lines[mark.line] = _with_literal_backslashes(lines[mark.line], mark.column)
                repaired.add((mark.line, mark.column))

    def _syntax_error(self, error: yaml.MarkedYAMLError, lines: list[str]) -> UserError:
        index = error.problem_mark.line if error.problem_mark else 0
        index = min(index, len(lines) - 1)
        return self._error_at(index + 1, _explain(error, lines[index]))

    def _root_node(self, events: Iterator[Any]) -> _Node:
        """Return the root of the first YAML document, and refuse a later one that is not empty."""
        root = None
        for event in events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, events, depth=1)
                if root and node.value is not None:
                    raise self._error_at(node.line, "a second YAML document; keep one in each file")
                root = root or node
        return root or _Node(None, 1)

    def _node(self, event: Any, events: Iterator[Any], depth: int) -> _Node:
        """Build the node that starts with the parser's `event`, and read on in `events`."""
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            target = self._anchors.get(str(event.anchor))
            if not target:
                raise self._error_at(line, f"*{event.anchor} names no anchor; {_QUOTE_PATTERNS}")
            if depth + target.height > MAX_DEPTH:
                raise self._error_at(line, _TOO_DEEP)
            return replace(target, line=line)
        if event.tag not in (None, "!") and not event.tag.rpartition(":")[2].isalpha():
            raise self._error_at(line, f"the tag {event.tag!r} is not supported; remove it")
        if depth > MAX_DEPTH:
            raise self._error_at(line, _TOO_DEEP)
        if isinstance(event, yaml.ScalarEvent):
            node = _Node(_scalar_value(event), line)
        else:
            node = self._collection(event, events, depth)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _collection(self, start: Any, events: Iterator[Any], depth: int) -> _Node:
        """Build the list or mapping that opens with the parser's event `start`."""
        node = _Node(None, start.start_mark.line + 1)
        parts = []
        while not isinstance(event := next(events), yaml.CollectionEndEvent):
            part = self._node(event, events, depth + 1)
            parts.append(part)
            node.size += part.size
            node.height = max(node.height, part.height + 1)
            if node.size > MAX_VALUES:
                cause = f"with its aliases expanded, it passes the limit of {MAX_VALUES:,} values"
                raise self._error_at(part.line, cause)
        if isinstance(start, yaml.SequenceStartEvent):
            node.children = dict(enumerate(parts))
            node.value = [part.value for part in parts]
        else:
            node.children = self._entries(parts)
            node.value = {key: child.value for key, child in node.children.items()}
        return node

    def _entries(self, parts: list[_Node]) -> dict[str | int, _Node]:
        """Pair up a mapping's alternating keys and values, and apply the merge key `<<`."""
        entries: dict[str | int, _Node] = {}
        merged: dict[str | int, _Node] = {}
        for key, value in zip(parts[::2], parts[1::2], strict=True):
            if not isinstance(key.value, str):
                raise self._error_at(key.line, "a key must be a name")
            earlier = entries.get(key.value)
            if earlier:
                cause = f"{key.value}: this key is repeated from line {earlier.line}; keep one"
                raise self._error_at(key.line, cause)
            if key.value == "<<" and isinstance(value.value, dict):
                merged |= value.children
            else:
                entries[str(key.value)] = _Node(value.value, key.line, value.children)
        return merged | entries


def _line_of(match: re.Match[str]) -> int:
    """Return the number of the line on which the match starts, counted from 1."""
    return match.string.count("\n", 0, match.start()) + 1


def _scalar_value(event: Any) -> str | None:
    if event.style or event.tag == "tag:yaml.org,2002:str":
        return Quoted(event.value)
    return None if event.value in _NULLS else event.value


def _with_literal_backslashes(line: str, start: int) -> str:
    """Return the line, with each backslash doubled in the double quotes that open at `start`."""
    path, quote, rest = line[start + 1 :].partition('"')
    return line[: start + 1] + path.replace("\\", "\\\\") + quote + rest


def _explain(error: yaml.MarkedYAMLError, line: str) -> str:
    """Say in the user's terms what is wrong with the line on which the parser failed."""
    if "alias" in str(error.context):
        return f"{line.strip()[:60]}: {_QUOTE_PATTERNS}"
    if "nesting depth" in str(error.problem):  # the parser's own limit, met as it looks ahead
        return _TOO_DEEP
    if "\t" in line:
        return "YAML does not allow a tab here; indent with spaces"
    cause = f"not valid YAML near {line.strip()[:40]!r}: {error.problem}"
    if error.context and error.context_mark:
        cause += f" ({error.context} from line {error.context_mark.line + 1})"
    if line.count(": ") > 1:
        cause += "; put text that holds ': ' in quotes"
    return cause
