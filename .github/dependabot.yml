# An update of a shipped library fails CI until somebody runs `npm run bundle` on its branch and commits `dist`.
version: 2
updates:
  - package-ecosystem: npm
    directory: /
    schedule:
      interval: weekly
    groups:
      shipped:
        dependency-type: production
        update-types: [minor, patch]
      tools:
        dependency-type: development
        update-types: [minor, patch]
    ignore:
      # The types must be those of the oldest Node that is supported.
      - dependency-name: '@types/node'
        update-types: ['version-update:semver-major']

  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: weekly
    groups:
      actions:
        patterns: ['*']
