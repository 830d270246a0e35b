#!/bin/sh
# Runs one fuzzer from the example registers and the inputs that once failed.
# Usage: run.sh PROGRAM [LIBFUZZER OPTION]...
set -eu
here=$(dirname "$0")
program=$1
shift
mkdir -p "$program.corpus"
exec "$program" -dict="$here/words.dict" -max_len=1024 -timeout=60 -artifact_prefix="$program-" \
    "$@" "$program.corpus" "$here/../../examples/registers" "$here/seeds"
