- id: schema-warden
  name: Schema Warden
  description: Finds breaking changes in schemas and config templates, and checks the version bump.
  entry: schema-warden check --staged
  language: node
  pass_filenames: false
  # A filter on names would miss deleted files, and the files that a policy assigns to a dialect.
  always_run: true
