# Copy to .github/workflows/, and replace OWNER with the account that hosts Schema Warden.
# Keep the job that you need, with your own folders or repositories. Each entry gets its own tracking issue.
name: Schema audits

on:
  schedule:
    - cron: '17 5 * * 1'
  workflow_dispatch:

permissions:
  contents: read
  issues: write

concurrency: schema-audits

jobs:
  folders:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        folder: [platform, services, events]
    steps:
      - uses: actions/checkout@v7
      - uses: OWNER/schema-warden@v0
        with:
          folders: ${{ matrix.folder }}
        id: audit
      - if: ${{ !cancelled() && steps.audit.outputs.report-file }}
        uses: actions/upload-artifact@v4
        continue-on-error: true # Enterprise Server lacks this version
        with:
          name: schema-audit-${{ github.job }}-${{ strategy.job-index }}
          path: ${{ steps.audit.outputs.report-file }}

  # AUDIT_TOKEN must be able to read the contents and write the issues of each repository.
  repositories:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        repository: [your-org/configs, your-org/events]
    steps:
      - uses: actions/checkout@v7
        with:
          repository: ${{ matrix.repository }}
          token: ${{ secrets.AUDIT_TOKEN }}
      - uses: OWNER/schema-warden@v0
        with:
          repository: ${{ matrix.repository }}
          token: ${{ secrets.AUDIT_TOKEN }}
        id: audit
      - if: ${{ !cancelled() && steps.audit.outputs.report-file }}
        uses: actions/upload-artifact@v4
        continue-on-error: true # Enterprise Server lacks this version
        with:
          name: schema-audit-${{ github.job }}-${{ strategy.job-index }}
          path: ${{ steps.audit.outputs.report-file }}
