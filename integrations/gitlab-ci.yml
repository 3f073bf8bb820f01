# A merge request gets one pipeline, with your own jobs in it too. Without this they would
# run in a second one, which "Pipelines must succeed" does not look at.
workflow:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH && $CI_OPEN_MERGE_REQUESTS && $CI_COMMIT_BRANCH != $CI_DEFAULT_BRANCH
      when: never
    - when: always

# GitLab takes no report from a job that failed. So one job scans and passes,
# and a second fails the pipeline for what the first found.
variables:
  SPOOR_IMAGE: $CI_REGISTRY_IMAGE/spoor
  SPOOR_MIN_SEVERITY: medium
  SPOOR_ARGS: ""

spoor:
  stage: test
  image:
    name: $SPOOR_IMAGE
    entrypoint: [""]
  variables:
    GIT_DEPTH: "0"
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - |
      status=0
      spoor scan --min-severity="$SPOOR_MIN_SEVERITY" $SPOOR_ARGS --diff-base="${CI_MERGE_REQUEST_DIFF_BASE_SHA:-}" \
        -o gitlab=gl-sast-report.json -o html=spoor.html || status=$?
      echo "SPOOR_STATUS=$status" > spoor.env
      test "$status" -le 1
  artifacts:
    paths: [spoor.html]
    reports:
      sast: gl-sast-report.json
      dotenv: spoor.env

spoor-gate:
  stage: test
  needs: [spoor]
  image:
    name: $SPOOR_IMAGE
    entrypoint: [""]
  variables:
    GIT_STRATEGY: none
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  script:
    - test "$SPOOR_STATUS" = 0 || { echo "Spoor has new findings. See the log of the spoor job."; exit 1; }
