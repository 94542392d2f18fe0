# Checks each merge request on GitLab. Replace OWNER with the account that hosts Schema Warden.
schemas:
  image: node:24
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: '0' # the merge base must be in the clone
  script:
    - npm install --global git+https://github.com/OWNER/schema-warden.git#v0
    - schema-warden check --base "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --head "$CI_COMMIT_SHA"
