"""`sscover families` lists the generators, and `sscover generate` writes out a formula."""

from pytest_sscover.suite.families import FAMILIES


def test_families_lists_each_with_its_parameters(sscover):
    output = sscover("families").output
    assert "random-ksat variables [k=3] [ratio] [clauses] [seed=0]" in output
    names = [line.split()[0] for line in output.splitlines() if not line.startswith(" ")]
    assert names == list(FAMILIES)


def test_generate_writes_the_formula_that_a_manifest_gets(bench, quick_sscover):
    bench.write("f.cnf", quick_sscover("generate", "horn", "variables=9", "seed=3").output)
    bench.suite(settings="generate: {family: horn, variables: 9, seeds: [3]}")
    from_file, generated = bench.records()
    assert from_file.digest is not None
    assert from_file.digest == generated.digest
