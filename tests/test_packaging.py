"""The project's configuration files agree with each other."""

import configparser
import tomllib


def test_tox_tries_exactly_the_lowest_versions_declared(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    requirements = project["dependencies"]
    for extra, its_requirements in project["optional-dependencies"].items():
        if extra != "dev":
            requirements += its_requirements
    lowest_versions = {
        requirement.partition(";")[0].replace(">=", "==")
        for requirement in requirements
        if ">=" in requirement
    }
    tox = configparser.ConfigParser()
    tox.read(root / "tox.ini")
    assert set(tox["testenv:lowest"]["deps"].split()) == lowest_versions
