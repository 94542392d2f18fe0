# Copy to .github/workflows/, and replace OWNER with the account that hosts Schema Warden.
name: Schema audit

on:
  schedule:
    - cron: '17 5 * * 1'
  workflow_dispatch:

permissions:
  contents: read
  issues: write

concurrency: schema-audit

jobs:
  audit:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: OWNER/schema-warden@v0
        id: audit
      - if: ${{ !cancelled() && steps.audit.outputs.report-file }}
        uses: actions/upload-artifact@v4
        continue-on-error: true # Enterprise Server lacks this version
        with:
          name: schema-audit
          path: ${{ steps.audit.outputs.report-file }}
