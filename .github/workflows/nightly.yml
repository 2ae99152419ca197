name: nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency: nightly

jobs:
  minizinc:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        debian: [bookworm, trixie, forky] # MiniZinc 2.6, 2.9, and the newest
    env:
      LCGCHECK_REQUIRE_TOOLS: "1"
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update -qq && apt-get install -y -qq patchelf debian-archive-keyring
      - run: make test-minizinc DEBIAN=${{ matrix.debian }}

  fuzz:
    runs-on: ubuntu-latest
    timeout-minutes: 150
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # A cache cannot be changed, so each night saves a new one, and restores the newest.
      - uses: actions/cache/restore@v4
        with:
          path: |
            nightly/database
            nightly/findings
          key: nightly-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: nightly-
      - run: make nightly
      - uses: actions/cache/save@v4
        if: always()
        with:
          path: |
            nightly/database
            nightly/findings
          key: nightly-${{ github.run_id }}-${{ github.run_attempt }}
      - if: always() && hashFiles('nightly/summary.md') != ''
        run: cat nightly/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: nightly
          path: |
            nightly/findings
            nightly/*.xml
            nightly/summary.md
