"""Naming a value by a short hash."""

import hashlib


def short_hash(value: object, length: int = 16) -> str:
    """Return `length` hex digits of a hash of the value's repr, the same in every process."""
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:length]
