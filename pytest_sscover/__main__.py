"""`python -m pytest_sscover` is `sscover`."""

import sys

from .cli import main

sys.exit(main())
