#!/bin/sh
# Compares a build with the released ABI, or makes that build the baseline.
# Usage: abi.sh check|baseline LIBRARY HEADERS
# HEADERS is the folder of the public headers, spelt as it was for the compiler.
set -eu
here=$(dirname "$0")
library=$2
headers=$3

# Each header is named in full. Given a folder, abidw compares file names alone, and so takes the
# private structs of lib/transform/map.h for those of nlfsr/map.h.
describe() {
    set --
    for header in "$headers"/nlfsr/*.h; do set -- "$@" --header-file "$header"; done
    abidw "$@" --drop-private-types --drop-undefined-syms --no-corpus-path \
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
if ! grep -q "<class-decl name='nlfsr_error' size-in-bits" "$present"; then
    echo "$library needs building with -g, from the headers in $headers" >&2
    exit 1
fi
abidiff --no-added-syms "$here/libnlfsr.abi" "$present"
constants >"$present"
if grep -vxFf "$present" "$here/constants.txt"; then
    echo 'These constants have changed or gone.' >&2
    exit 1
fi
echo 'The ABI is compatible with the baseline.'
