# Copy to .github/workflows/, and replace OWNER with the account that hosts Schema Warden.
name: Schemas

on:
  pull_request:
    # The labels matter for approval, and `edited` covers a change of the target branch.
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:

permissions:
  contents: read
  pull-requests: write

# Two runs at once could both post the same comment.
concurrency:
  group: schemas-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: OWNER/schema-warden@v0
