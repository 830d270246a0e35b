#!/bin/sh
# Builds the Debian packages from a release tarball.
# Usage: build-debs.sh libnlfsr-VERSION.tar.gz OUTPUT_DIRECTORY
set -eu
name=$(basename "$1" .tar.gz)
mkdir -p "$2"
cp "$1" "$2/libnlfsr_${name#libnlfsr-}.orig.tar.gz"
tar -xzf "$1" -C "$2"
cd "$2/$name"
cp -R packaging/debian debian
dpkg-buildpackage --no-sign
