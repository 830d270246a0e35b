#!/bin/sh
# Transforms the paper's 32-bit register, runs both forms, and measures the kernel.
# Usage: demo.sh NLFSR SPEED REGISTER
set -eu
nlfsr=$1 speed=$2 register=$3

echo "The Fibonacci form:"
"$nlfsr" fibonacci "$register"
printf '\nIts fully shifted Galois form, proved equivalent, with the matching state:\n'
"$nlfsr" galois "$register" 2>/dev/null

fibonacci=$("$nlfsr" run "$register" --bits 256 --format hex)
galois=$("$nlfsr" galois "$register" 2>/dev/null | "$nlfsr" run - --bits 256 --format hex)
printf '\nFibonacci output: %s\nGalois output:    %s\n' "$fibonacci" "$galois"
[ "$fibonacci" = "$galois" ]
printf 'They are equal.\n\n'
"$speed" <"$register"
