name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tox:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        include:
          - {python: "3.11", env: "lint,install,py311"}
          - {python: "3.11", env: lowest}
          - {python: "3.12", env: py312}
          - {python: "3.13", env: py313}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: sudo apt-get update && sudo apt-get install -y cadical picosat minisat cryptominisat valgrind
      - run: pip install tox
      - run: tox -e ${{ matrix.env }}
