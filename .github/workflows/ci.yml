name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: .ci/run

  # `npm test` holds the workflows to their JSON Schema. This uses a newer one, and covers the other files that a service reads.
  configuration:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - run: pipx install check-jsonschema==0.39.0
      - run: check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml examples/workflows/*.yml
      - run: check-jsonschema --builtin-schema vendor.github-actions action.yml
      - run: check-jsonschema --builtin-schema vendor.dependabot .github/dependabot.yml
      - run: check-jsonschema --builtin-schema vendor.gitlab-ci examples/gitlab-ci.yml

  schemas:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    steps:
      - uses: actions/checkout@v7
      - uses: ./
