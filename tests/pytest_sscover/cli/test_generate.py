from pytest_sscover.suite.families import FAMILIES


def test_families_lists_each_with_its_parameters(sscover):
    printed = sscover("families")[1]
    assert "random-ksat variables [k=3] [ratio] [clauses] [seed=0]" in printed
    assert [line.split()[0] for line in printed.splitlines() if line[0] != " "] == list(FAMILIES)


def test_generate_writes_the_formula_that_a_manifest_gets(project, sscover):
    project.write("f.cnf", sscover("generate", "horn", "variables=9", "seed=3")[1])
    project.suite(settings="generate: {family: horn, variables: 9, seeds: [3]}")
    project.run()
    from_file, generated = project.records()
    assert from_file["digest"] == generated["digest"]
