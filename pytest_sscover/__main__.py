"""The entry point of `python -m pytest_sscover`, which runs the `sscover` command."""

import sys

from .cli import main

sys.exit(main())
