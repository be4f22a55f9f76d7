name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: ubuntu-24.04, python: "3.11", cc: gcc}
          - {os: ubuntu-24.04, python: "3.13", cc: clang}
          - {os: ubuntu-24.04-arm, python: "3.12", cc: gcc}
          - {os: macos-15, python: "3.13", cc: clang}
    runs-on: ${{ matrix.os }}
    env:
      CC: ${{ matrix.cc }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - if: runner.os == 'Linux'
        run: .ci/run
      - if: runner.os != 'Linux'
        run: make test

  windows:
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install --editable ".[all]" mpmath pytest pytest-xdist
      - run: python -m pytest -q -n auto

  portability:
    strategy:
      fail-fast: false
      matrix:
        check: [oldest, sanitizers, nehalem, vectorised]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq proj-data qemu-user gcc-aarch64-linux-gnu
      - run: tools/portability.sh ${{ matrix.check }}
