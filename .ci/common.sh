# shellcheck shell=bash disable=SC2154 # sourced by run
# What the stages share.

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$work/log" 2>&1 && return
    grep -v ^PASS "$work/log" | tail -n 100
    find "$work" -name test-suite.log -mmin -1 -exec grep -Ev '^(ok|PASS)' {} + | head -n 100
    echo "FAILED: $*"
    exit 1
}

as_root() {
    if [[ $(id -u) == 0 ]]; then "$@"; else sudo "$@"; fi
}

# configure_in NAME OPTION...: a build of its own, outside the checkout.
configure_in() {
    mkdir "$work/$1"
    quietly env -C "$work/$1" "$root/configure" --disable-dependency-tracking "${@:2}"
}

# Runs a command that ends in `make check`, and counts its results.
counting() {
    quietly "$@"
    grep -E '^(PASS|FAIL|ERROR|SKIP): ' "$work/log" >"$work/latest"
    grep ^SKIP "$work/latest" | sed 's/.*# SKIP/   skipped:/' | uniq -c || true
    echo "   $(grep -c ^PASS "$work/latest") tests passed"
    cat "$work/latest" >>"$scratch/results"
}

print_totals() {
    touch "$scratch/results"
    awk '/^PASS/ { passed++ } /^(FAIL|ERROR)/ { failed++ } /^SKIP/ { skipped++ }
        END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped }' "$scratch/results"
}
