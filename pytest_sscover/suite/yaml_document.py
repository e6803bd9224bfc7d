"""YAML with line numbers, and without YAML's guesses.

Every scalar stays text, for the schema to type: PyYAML would read `010` as 8 and `no` as false.
The document is built from parser events, so nesting and aliases are limited before they cost.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import yaml

from ..core.errors import UserError

MAX_BYTES = 64 * 2**20
MAX_DEPTH = 32
MAX_VALUES = 2_000_000

Location = Sequence[str | int]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_MAX_MENDS = 1000
_CONFLICT = re.compile("^<{7} ", re.MULTILINE)
_NULLS = ("", "~", "null", "Null", "NULL")
_TOO_DEEP = f"nested past the limit of {MAX_DEPTH} levels"
_QUOTE_PATTERNS = 'a pattern that starts with * must be quoted, as in "*.cnf"'


class Quoted(str):
    """A scalar that was in quotes, and so is not a number."""

    __slots__ = ()


@dataclass(slots=True)
class _Node:
    """A value, and the line that it starts on."""

    value: Any
    line: int
    children: dict[str | int, "_Node"] = field(default_factory=dict)
    size: int = 1
    height: int = 0
    """Like `size`, this counts what its aliases expand to."""


class Document:
    """A YAML file as plain lists, dictionaries and text. `error` points back into it."""

    def __init__(self, path: Path, shown_as: str) -> None:
        self.shown_as = shown_as
        self._anchors: dict[str, _Node] = {}
        self._root = self._parse(self._read(path))
        self.data = self._root.value

    def error(self, location: Location, cause: str) -> UserError:
        node = self._root
        for step in location:
            node = node.children.get(step, node)
        keys = ".".join(step for step in location if isinstance(step, str))
        return self._error_at(node.line, f"{keys}: {cause}" if keys else cause)

    def _error_at(self, line: int, cause: str) -> UserError:
        return UserError(f"{self.shown_as}, line {line}: {cause}")

    def _read(self, path: Path) -> str:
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

    def _parse(self, text: str) -> _Node:
        lines = text.split("\n")
        if odd := yaml.reader.Reader.NON_PRINTABLE.search(text):
            line = text.count("\n", 0, odd.start()) + 1
            raise self._error_at(line, f"the character {odd[0]!r} is not allowed in YAML")
        if conflict := _CONFLICT.search(text):
            line = text.count("\n", 0, conflict.start()) + 1
            raise self._error_at(line, "a merge conflict starts here; resolve it")
        mended: set[tuple[int, int]] = set()
        while True:
            try:
                return self._document(yaml.parse("\n".join(lines), _LOADER))
            except yaml.MarkedYAMLError as error:
                index = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
                mark = error.context_mark if "quoted scalar" in str(error.context) else None
                if not mark or (mark.line, mark.column) in mended or len(mended) > _MAX_MENDS:
                    raise self._error_at(index + 1, _explain(error, lines[index])) from None
                lines[mark.line] = _with_literal_backslashes(lines[mark.line], mark.column)
                mended.add((mark.line, mark.column))

    def _document(self, events: Iterator[Any]) -> _Node:
        root = None
        for event in events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, events, depth=1)
                if root and node.value is not None:
                    raise self._error_at(node.line, "a second YAML document; keep one in each file")
                root = root or node
        return root or _Node(None, 1)

    def _node(self, event: Any, events: Iterator[Any], depth: int) -> _Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if not (target := self._anchors.get(str(event.anchor))):
                raise self._error_at(line, f"*{event.anchor} names no anchor; {_QUOTE_PATTERNS}")
            if depth + target.height > MAX_DEPTH:
                raise self._error_at(line, _TOO_DEEP)
            return replace(target, line=line)
        if event.tag not in (None, "!") and not event.tag.rpartition(":")[2].isalpha():
            raise self._error_at(line, f"the tag {event.tag!r} is not supported; remove it")
        if depth > MAX_DEPTH:
            raise self._error_at(line, _TOO_DEEP)
        if isinstance(event, yaml.ScalarEvent):
            plain = None if event.value in _NULLS else event.value
            is_text = event.style or event.tag == "tag:yaml.org,2002:str"
            node = _Node(Quoted(event.value) if is_text else plain, line)
        else:
            node = self._collection(event, events, depth)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _collection(self, start: Any, events: Iterator[Any], depth: int) -> _Node:
        node, parts = _Node(None, start.start_mark.line + 1), []
        while not isinstance(event := next(events), yaml.CollectionEndEvent):
            parts.append(self._node(event, events, depth + 1))
            node.size += parts[-1].size
            node.height = max(node.height, parts[-1].height + 1)
            if node.size > MAX_VALUES:
                cause = f"with its aliases expanded, it passes the limit of {MAX_VALUES:,} values"
                raise self._error_at(parts[-1].line, cause)
        if isinstance(start, yaml.SequenceStartEvent):
            node.children = dict(enumerate(parts))
            node.value = [part.value for part in parts]
        else:
            node.children = self._entries(parts)
            node.value = {key: child.value for key, child in node.children.items()}
        return node

    def _entries(self, parts: list[_Node]) -> dict[str | int, _Node]:
        entries: dict[str | int, _Node] = {}
        merged: dict[str | int, _Node] = {}
        for key, value in zip(parts[::2], parts[1::2], strict=True):
            if not isinstance(key.value, str):
                raise self._error_at(key.line, "a key must be a name")
            if earlier := entries.get(key.value):
                cause = f"{key.value}: this key is repeated from line {earlier.line}; keep one"
                raise self._error_at(key.line, cause)
            if key.value == "<<" and isinstance(value.value, dict):
                merged |= value.children
            else:
                entries[str(key.value)] = _Node(value.value, key.line, value.children)
        return merged | entries


def _with_literal_backslashes(line: str, start: int) -> str:
    """For a Windows path in the double quotes that open at `start`."""
    path, quote, rest = line[start + 1 :].partition('"')
    return line[: start + 1] + path.replace("\\", "\\\\") + quote + rest


def _explain(error: yaml.MarkedYAMLError, line: str) -> str:
    if "alias" in str(error.context):
        return f"{line.strip()[:60]}: {_QUOTE_PATTERNS}"
    if "nesting depth" in str(error.problem):  # the parser's own limit, met as it looks ahead
        return _TOO_DEEP
    if "\t" in line:
        return "YAML does not allow a tab here; indent with spaces"
    cause = f"not valid YAML near {line.strip()[:40]!r}: {error.problem}"
    if error.context and error.context_mark:
        cause += f" ({error.context} from line {error.context_mark.line + 1})"
    return f"{cause}; put text that holds ': ' in quotes" if line.count(": ") > 1 else cause
