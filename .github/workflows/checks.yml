# docs/contributing.md says what these jobs check.
name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # .ci/gap installs Debian's GAP, and does so as root.
    container: rust:bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to a user outside the container.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
      - run: .ci/packages
      - run: cargo build --locked --release

  tests:
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      # The crates hold links to the licences and to a page of the manual.
      - run: git config --global core.symlinks true
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: cargo +stable test --locked
