"""What a report says of SSC, and of no other solver."""

from ..core.record import Record


def explain_command(record: Record, formula: str) -> str:
    """`formula` is the file, as a shell would take it."""
    flags = (
        f" --{name.replace('_', '-')}" + ("" if value is True else f" {value}")
        for name, value in record.options.items()
    )
    return f"sscover explain {formula}{''.join(flags)}"
