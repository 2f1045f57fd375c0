name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's browser packages, which Ubuntu has only as snaps.
    container:
      image: node:24-bookworm
      # The tests end child processes, which an init process has to reap. Browsers need more shared
      # memory than a container gets by default.
      options: --init --shm-size=2g
    timeout-minutes: 120
    env:
      # Firefox and Wine refuse a home folder that belongs to another user.
      HOME: /root
    steps:
      - uses: actions/checkout@v6
        with:
          # The releases that the tests compare with are built from the history.
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: bash .ci/run
