name: Property tests

# Pull requests use a fixed seed, so that their result is repeatable. This tries a new one every night.
on:
  schedule:
    - cron: '23 3 * * *'
  workflow_dispatch:
    inputs:
      seed:
        description: The seed to use. A random one by default.
        required: false

permissions:
  contents: read

jobs:
  properties:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - run: npm ci --no-audit --no-fund
      - name: Run the property tests
        env:
          SEED: ${{ inputs.seed }}
        run: |
          export FUZZ_SEED="${SEED:-$((RANDOM * 32768 + RANDOM))}"
          echo "To repeat this run: FUZZ_SEED=$FUZZ_SEED npm test" | tee -a "$GITHUB_STEP_SUMMARY"
          npm test
