# Copy to .github/workflows/, and replace OWNER with the account that hosts Schema Warden.
name: Schemas

on:
  pull_request:
    # A label can approve a break, and an edit can announce one in the title or change the target branch.
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:

permissions:
  contents: read
  pull-requests: write
  actions: read # only for `approval-covers: existing`

# Two runs at once would both write the review.
concurrency:
  group: schema-warden-${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: true

jobs:
  schemas:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      # Only for KCL dependencies that the policy's `remote-hosts` lets it download.
      - uses: actions/cache@v4
        with:
          path: ~/.cache/schema-warden/kcl
          key: schema-warden-kcl-${{ hashFiles('**/kcl.mod', '**/kcl.mod.lock') }}
          restore-keys: schema-warden-kcl-
      - uses: OWNER/schema-warden@v0
        id: warden
      - if: ${{ !cancelled() && steps.warden.outputs.report-file }}
        uses: actions/upload-artifact@v4
        continue-on-error: true # Enterprise Server lacks this version
        with:
          name: schema-report
          path: ${{ steps.warden.outputs.report-file }}
