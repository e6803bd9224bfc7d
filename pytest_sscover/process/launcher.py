"""The script that runs a module of the harness in a new process: `launcher.py MODULE ARGUMENT...`.

`python -m` would look for the harness on Python's path. That path may lead to another installation,
or for a twin to an old revision. This script takes the harness that it is part of.
"""

import importlib.util
import sys
from pathlib import Path


def main() -> None:
    """Import the harness's package from this file's folders, and call the module's `main`."""
    package = Path(__file__).parents[1]
    spec = importlib.util.spec_from_file_location(package.name, package / "__init__.py")
    assert spec
    assert spec.loader
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[spec.name])
    _, module, *arguments = sys.argv
    importlib.import_module(module).main(*arguments)


if __name__ == "__main__":
    main()
