#!/bin/sh
# Compares a build with the released ABI, or makes that build the baseline.
# Usage: abi.sh check|baseline LIBRARY
set -eu
here=$(dirname "$0")
headers=$here/../include
library=$2

describe() {
    abidw --headers-dir "$headers" --drop-private-types --drop-undefined-syms --no-corpus-path \
        --no-comp-dir-path --no-show-locs --short-locs --no-elf-needed --type-id-style hash \
        --exported-interfaces-only "$library"
}

# Flags are macros, which leave no trace in a binary. Limits and versions are meant to grow.
constants() {
    cc -dM -E -I"$headers" "$headers/nlfsr/nlfsr.h" | grep '^#define NLFSR_[A-Z0-9_]* [0-9(]' |
        grep -Ev ' NLFSR_(MAX_|VERSION)' | LC_ALL=C sort
}

if [ "$1" = baseline ]; then
    describe >"$here/libnlfsr.abi"
    constants >"$here/constants.txt"
    exit
fi

present=$(mktemp)
trap 'rm -f "$present"' EXIT
describe >"$present"
# Without debugging information, every change of type would pass unseen.
grep -q "<class-decl name='nlfsr_error'" "$present" || { echo "$library needs building with -g" >&2 && exit 1; }
abidiff --no-added-syms "$here/libnlfsr.abi" "$present"
constants >"$present"
if grep -vxFf "$present" "$here/constants.txt"; then
    echo 'These constants have changed or gone.' >&2
    exit 1
fi
echo 'The ABI is compatible with the baseline.'
