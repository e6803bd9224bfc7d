"""`sscover schema`, which prints the JSON Schema of a manifest, for an editor."""

from argparse import ArgumentParser, Namespace

from ..suite.manifests.schema import json_schema


def configure(parser: ArgumentParser) -> None:
    """Add a hint to the help of `sscover schema`, which takes no arguments."""
    parser.epilog = "Save it, and start a manifest with: # yaml-language-server: $schema=PATH"


def run(_: Namespace) -> int:
    """Print the JSON Schema of a manifest, and return 0."""
    print(json_schema(), end="")
    return 0
