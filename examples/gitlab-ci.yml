# Checks each merge request on GitLab. Replace OWNER with the account that hosts Schema Warden.
schemas:
  image: node:24
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: '0' # the merge base must be in the clone
  script:
    - npm install --global --allow-git=root git+https://github.com/OWNER/schema-warden.git#v0
    # The policy is read at the tip of the target branch.
    - git fetch origin "+refs/heads/$CI_MERGE_REQUEST_TARGET_BRANCH_NAME:refs/remotes/origin/$CI_MERGE_REQUEST_TARGET_BRANCH_NAME"
    # In a merged-results pipeline, CI_COMMIT_SHA is a merge and not the tip of the source branch.
    - schema-warden check --base "origin/$CI_MERGE_REQUEST_TARGET_BRANCH_NAME" --head "${CI_MERGE_REQUEST_SOURCE_BRANCH_SHA:-$CI_COMMIT_SHA}" --title "$CI_MERGE_REQUEST_TITLE" --format gitlab --output gl-code-quality-report.json
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
