"""`sscover schema`."""

from argparse import ArgumentParser, Namespace

from ..suite.schema import json_schema


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "Save it, and start a manifest with: # yaml-language-server: $schema=PATH"


def run(_: Namespace) -> int:
    print(json_schema(), end="")
    return 0
