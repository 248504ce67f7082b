# Adds up the results of several runs of xUnit.
passed=0 failed=0 skipped=0

# Counts the run whose output is in the file $1, and whose exit status was $2.
tally() {
    local status=$2 failures=0 total errors skips not_run
    local summary='Total: ([0-9]+), Errors: ([0-9]+), Failed: ([0-9]+), Skipped: ([0-9]+), Not Run: ([0-9]+)'
    if [[ $(<"$1") =~ $summary ]]; then
        read -r total errors failures skips not_run <<<"${BASH_REMATCH[*]:1}"
        passed=$((passed + total - failures - skips - not_run))
        skipped=$((skipped + skips + not_run))
        failures=$((failures + errors))
    else
        status=1
    fi
    # A runner that crashed, or found no test, has failed too.
    failed=$((failed + (failures == 0 && status != 0 ? 1 : failures)))
}

summarise() {
    local skips=
    ((skipped == 0)) || skips=", $skipped skipped"
    echo "$passed passed, $failed failed$skips"
    ((failed == 0))
}
