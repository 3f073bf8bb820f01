name: Spoor
description: Find where untrusted data reaches a dangerous call in Java, JavaScript and TypeScript.
branding:
  icon: search
  color: green

inputs:
  path:
    description: The folder to scan.
    default: .
  diff-base:
    description: Count only what is new since this commit. On a pull request the default is its base; "none" counts everything.
    default: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha }}
  fail-on:
    description: Fail for a finding at or above critical, high, medium or low, or never with none.
    default: ""
  min-severity:
    description: List findings from this level up, and only count the rest. The default is medium, or low if fail-on is.
    default: ""
  sarif:
    description: The SARIF file to write.
    default: spoor.sarif
  args:
    description: More arguments for spoor scan, one on each line.
    default: ""
  scan:
    description: With "false", only put spoor on the PATH.
    default: "true"

outputs:
  sarif:
    description: The SARIF file, if the scan wrote one.
    value: ${{ steps.scan.outputs.sarif }}

runs:
  using: composite
  steps:
    - uses: actions/setup-go@v5
      with:
        go-version-file: ${{ github.action_path }}/go.mod
        cache: false
    - name: Build Spoor
      shell: bash
      run: |
        go -C "$GITHUB_ACTION_PATH" build -o "$RUNNER_TEMP/spoor/" ./cmd/spoor
        echo "$RUNNER_TEMP/spoor" >> "$GITHUB_PATH"
    - name: Scan
      id: scan
      if: inputs.scan == 'true'
      shell: bash
      # Inputs reach the script as variables, so that none is ever read as shell code.
      env:
        SPOOR_PATH: ${{ inputs.path }}
        SPOOR_DIFF_BASE: ${{ inputs.diff-base }}
        SPOOR_FAIL_ON: ${{ inputs.fail-on }}
        SPOOR_MIN_SEVERITY: ${{ inputs.min-severity }}
        SPOOR_SARIF: ${{ inputs.sarif }}
        SPOOR_ARGS: ${{ inputs.args }}
      run: bash "$GITHUB_ACTION_PATH/integrations/github-action.sh"
