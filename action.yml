name: Schema Warden
description: Finds breaking changes in effective schemas and config templates, and checks the version bump.
branding:
  icon: shield
  color: blue

inputs:
  token:
    description: Fetches missing commits, reads labels, and posts the review or the tracking issue.
    default: ${{ github.token }}
  remote-credentials:
    description: For private KCL dependencies, one `HOST=USER:PASSWORD` or `HOST=TOKEN` to a line. Each is sent to its host alone.
  command:
    description: '`check`, `audit`, or `auto`, which audits on `schedule` and `workflow_dispatch` and otherwise checks.'
    default: auto
  policy:
    description: The path of the policy file in the repository. A check reads it from the base.
    default: .github/schema-warden.yml
  name:
    description: Names this job's comments or issue, and keeps them apart from those of other jobs.
  base:
    description: The commit, branch or tag to compare with, in place of the event's. No review is posted.
  head:
    description: The commit, branch or tag to check or audit, in place of the event's.
  since:
    description: An audit requires versions to cover what changed since this. The default is the last release tag.
  folders:
    description: An audit covers only these folders, one to a line.
  directory:
    description: Where the repository is checked out, from the workspace.
    default: .
  repository:
    description: The `owner/name` of that checkout.
    default: ${{ github.repository }}
  comment:
    description: Whether to post the review and the summary comment.
    default: 'true'
  max-comments:
    description: How many lines get a comment, worst first, from 0 to 100.
    default: '25'
  resolve-threads:
    description: 'Whether to resolve the thread of a fixed finding. This needs `contents: write`.'
    default: 'false'
  issue:
    description: Whether an audit keeps a tracking issue.
    default: 'true'
  fail:
    description: Whether an error-level finding fails the step. A run that cannot finish always fails it.
    default: 'true'

outputs:
  passed:
    description: '`true` when there is no error-level finding.'
  errors:
    description: The number of errors.
  warnings:
    description: The number of warnings.
  notices:
    description: The number of notices.
  breaking:
    description: The number of breaking changes, accepted ones included.
  required-bump:
    description: The largest bump that a versioned unit needs for what changed, `major`, `minor` or `none`.
  next-versions:
    description: The next version of each unit in the report, as a JSON object. Each key is a version file, or a folder that tags version.
  next-version:
    description: The next version, if the report has exactly one unit. Otherwise it is empty.
  report-file:
    description: The path of the full report as JSON.
  sarif-file:
    description: The path of the report as SARIF 2.1.0.
  markdown-file:
    description: The path of the report as a Markdown changelog.
  issue-number:
    description: The number of the tracking issue, if an audit opened or updated one.

runs:
  using: node24
  main: dist/index.js
