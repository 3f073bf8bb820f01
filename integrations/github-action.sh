#!/usr/bin/env bash
# The scan step of action.yml.
set -euo pipefail

annotations="$RUNNER_TEMP/spoor.annotations"
summary="$RUNNER_TEMP/spoor.md"
args=(--fail-on="$SPOOR_FAIL_ON" -o "sarif=$SPOOR_SARIF" -o "github=$annotations" -o "markdown=$summary")
# What fails the job must be in its reports.
if [ -z "${SPOOR_MIN_SEVERITY:-}" ] && [ "$SPOOR_FAIL_ON" != low ]; then
  SPOOR_MIN_SEVERITY=medium
fi
args+=(--min-severity="${SPOOR_MIN_SEVERITY:-}")
if [ "$SPOOR_DIFF_BASE" != none ]; then
  args+=(--diff-base="$SPOOR_DIFF_BASE")
fi
while IFS= read -r arg; do
  if [ -n "$arg" ]; then args+=("$arg"); fi
done <<<"$SPOOR_ARGS"

rm -f "$annotations" "$summary"
status=0
spoor scan "${args[@]}" -- "$SPOOR_PATH" || status=$?

# Spoor writes all of its reports or none.
if [ -f "$summary" ]; then
  cat "$annotations"
  cat "$summary" >>"$GITHUB_STEP_SUMMARY"
  echo "sarif=$SPOOR_SARIF" >>"$GITHUB_OUTPUT"
fi
exit "$status"
