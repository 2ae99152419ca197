name: ci

on: [push, pull_request]

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm # Debian has MiniZinc, Gecode, Chuffed and Chromium as packages
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
      - run: make site
