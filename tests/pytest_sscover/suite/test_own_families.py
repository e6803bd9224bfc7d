"""A family from outside: a package's function, or a program that prints DIMACS."""

from importlib.util import find_spec

import pytest


def generating(bench, entry, settings="solver: cadical195"):
    bench.write("my.suite.yaml", f"generate: {entry}\n{settings}")


@pytest.mark.skipif(not find_spec("cnfgen"), reason="needs CNFgen")
def test_a_function_of_cnfgen_is_a_family_as_it_is(bench):
    generating(bench, '{family: "cnfgen:OrderingPrinciple", size: [3, 4], expect: unsat}')
    small, large = bench.records()
    assert small.right
    assert large.right
    assert large.variables == 12
