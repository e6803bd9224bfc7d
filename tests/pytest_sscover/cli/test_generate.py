"""`sscover families` lists the families, and `sscover generate` writes out a formula."""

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


def test_generate_and_shuffle_write_the_same_copy(bench, quick_sscover):
    plain = quick_sscover("generate", "queens", "size=4").output
    bench.write("f.cnf", plain)
    generated = quick_sscover("generate", "queens", "size=4", "--copy=2").output
    shuffled = quick_sscover("shuffle", "f.cnf", "--copy=2").output
    assert generated.splitlines()[1:] == shuffled.splitlines()[1:]
    assert generated.splitlines()[1:] != plain.splitlines()[1:]


def test_shuffle_does_not_write_over_its_input(bench, quick_sscover):
    bench.formulas("wrong")
    result = quick_sscover("shuffle", "wrong.cnf", "--copy=1", "--out=./wrong.cnf")
    assert result.status == 2
    assert "would be lost" in result.errors
