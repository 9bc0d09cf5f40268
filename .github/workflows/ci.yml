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
    # Debian 12 has the Coq that the proofs are written for. With --init, ended processes are reaped.
    # The fault runs make network namespaces, which takes --privileged.
    container:
      image: debian:12
      options: --init --privileged
    timeout-minutes: 60
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The mixed cluster builds the first release from history.
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: evidence
          path: target/evidence
