/** With `checksTags`, a release tag starts an audit, which compares it with the release before. */
export function workflowText(action = 'OWNER/schema-warden@v0', checksTags = false): string {
  return `name: Schemas

on:
  pull_request:
    # A label can approve a break, and an edited title can announce one.
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
${checksTags ? "  push:\n    tags: ['**']\n" : ''}
permissions:
  contents: read
  pull-requests: write

# Two runs at once would both write the review.
concurrency:
  group: schema-warden-\${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: true

jobs:
  schemas:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: ${action}
`;
}
