name: Schema Warden
description: Finds breaking changes in effective schemas and config templates, and checks the version bump.
branding:
  icon: shield
  color: blue

inputs:
  token:
    description: Fetches missing commits, reads labels, and posts the review or the audit issue.
    default: ${{ github.token }}
  remote-credentials:
    description: For private KCL dependencies, one `HOST=USER:PASSWORD` or `HOST=TOKEN` per line. Each is sent only to its own host.
  command:
    description: '`check`, `audit`, or `auto`, which audits on `schedule` and `workflow_dispatch` and otherwise checks.'
    default: auto
  policy:
    description: The path of the policy file in the repository. A check reads it from the target branch.
    default: .github/schema-warden.yml
  name:
    description: A name for this job's comments or issue, which keeps them apart from those of other jobs.
  base:
    description: The commit, branch or tag to compare with, in place of the event's. No review is posted.
  head:
    description: The commit, branch or tag to check or audit, in place of the event's.
  since:
    description: In an audit, each version must be high enough for the changes since this commit, branch or tag. The default is the last release tag.
  folders:
    description: An audit covers only these folders, one per line.
  directory:
    description: Where the repository is checked out, relative to the workspace.
    default: .
  repository:
    description: The `owner/name` of the checked-out repository. The audit issue is opened there.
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
    description: Whether an audit keeps an issue that lists its findings.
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
    description: The next version of each unit in the report, as a JSON object. Each key is a version file, or the folder of a unit that has none.
  next-version:
    description: The next version, if the report has exactly one unit. Otherwise it is empty.
  report-file:
    description: The path of the full report as JSON.
  sarif-file:
    description: The path of the report as SARIF 2.1.0.
  markdown-file:
    description: The path of the report as a Markdown changelog.
  issue-number:
    description: The number of the audit issue, if an audit opened or updated one.

runs:
  using: node24
  main: dist/index.js
