"""The commands that are tested here may borrow the shared judge."""

from shared_judge import quick_sscover  # noqa: F401
