- id: schema-warden
  name: Schema Warden
  description: Finds breaking changes in schemas and config templates, and checks the version bump.
  entry: schema-warden check
  language: node
  pass_filenames: false
  files: (?i)\.(k|mod|json|jsonc|ya?ml)$
