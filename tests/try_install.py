"""Install by each route given (wheel, sdist, git), outside the checkout, and do a first run."""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def requirement(route, folder):
    if route == "git":
        return f"git+{ROOT.as_uri()}"
    build = [sys.executable, "-m", "build", f"--{route}", "--outdir", folder / "dist", ROOT]
    subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
    [built] = (folder / "dist").iterdir()
    return built


def first_run(route, folder):
    programs = folder / "venv" / "bin"
    for command in (
        [sys.executable, "-m", "venv", folder / "venv"],
        [programs / "pip", "install", "-q", requirement(route, folder)],
        [programs / "sscover", "init", "first"],
        [programs / "pytest", "-q"],
    ):
        subprocess.run(command, cwd=folder, check=True)


if __name__ == "__main__":
    for route in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            first_run(route, Path(folder))
