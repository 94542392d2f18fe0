name: Release

# To release, set the version in package.json, run `npm run bundle`, merge that, and push a tag such as v0.2.0.
on:
  push:
    tags: ['v[0-9]+.[0-9]+.[0-9]+*']

permissions:
  contents: read

jobs:
  # The dependencies run here, so this job has no token that can write.
  pack:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - name: Check that the tag names the package's version
        run: |
          version=$(node --print 'require("./package.json").version')
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "The tag is $GITHUB_REF_NAME, but package.json says $version." >&2
            exit 1
          fi
      - name: Check that dist is fresh and the tests pass
        run: .ci/run
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: schema-warden-*.tgz
          if-no-files-found: error

  publish:
    needs: pack
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/download-artifact@v4
        with:
          name: tarball
      - name: Attach the tarball to a release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          tarball="schema-warden-${GITHUB_REF_NAME#v}.tgz"
          if gh release view "$GITHUB_REF_NAME" > /dev/null 2>&1; then
            gh release upload "$GITHUB_REF_NAME" "$tarball" --clobber
          elif [[ "$GITHUB_REF_NAME" == *-* ]]; then
            gh release create "$GITHUB_REF_NAME" "$tarball" --verify-tag --generate-notes --prerelease
          else
            gh release create "$GITHUB_REF_NAME" "$tarball" --verify-tag --generate-notes
          fi
      - name: Move the major tag
        run: |
          major="${GITHUB_REF_NAME%%.*}"
          # A prerelease, or a fix to an older minor version, leaves it where it is.
          highest=$(git tag --list "$major.*" --sort=version:refname | grep -E '^v[0-9]+\.[0-9]+\.[0-9]+$' | tail -n 1 || true)
          if [ "$GITHUB_REF_NAME" = "$highest" ]; then
            git push --force origin "$(git rev-parse HEAD):refs/tags/$major"
          fi
