# shellcheck shell=bash disable=SC2154 # sourced by run
# The ABI, the manual, the tarball and the packages, as their users meet them.

stage_abi() {
    quietly make abi-check
    # The check must be able to fail: here against a baseline in which a field lay elsewhere.
    cp -R abi include "$work"
    sed -i "s/layout-offset-in-bits='96'/layout-offset-in-bits='104'/" "$work/abi/libnlfsr.abi"
    if "$work/abi/abi.sh" check build/.libs/libnlfsr.so >"$work/log"; then return 1; fi
    grep -q 'offset changed' "$work/log"
}

stage_manual() {
    quietly make html
    for page in man/nlfsr.[15] build/man/generated/*; do
        groff -man -Tutf8 -ww -z "$page" 2>&1
    done | if grep .; then return 1; fi
}

# A release must build without Doxygen, so here there is one that fails.
stage_distcheck() {
    quietly make dist
    mkdir "$work/no-doxygen"
    ln -s /bin/false "$work/no-doxygen/doxygen"
    counting env PATH="$work/no-doxygen:$PATH" SLOW_MACHINE=9 make distcheck
}

# Runs every `$ command` of the README, outside the checkout, and compares what it prints.
follow_readme() {
    local folder
    folder=$(mktemp -d -p "$work")
    # shellcheck disable=SC2016 # the backquotes are Markdown's
    sed -n '/^```c$/,/^```$/{/^```/!p}' README.md >"$folder/example.c"
    # shellcheck disable=SC2016
    sed -n '/^```console$/,/^```$/{/^```/!p}' README.md >"$folder/expected"
    [[ -s $folder/example.c && -s $folder/expected ]]
    sed -n 's/^\$ //p' "$folder/expected" | while read -r line; do
        echo "\$ $line"
        env -C "$folder" bash -euo pipefail -c "$line" </dev/null
    done | diff "$folder/expected" -
}

link_as_users_do() {
    local folder program expected=38eb86ff730d7a9caf8df13a4420540dbb7b651464c87501552041c249f29a64
    folder=$(mktemp -d -p "$work")
    cp examples/trivium.c .ci/consumer/* "$folder"
    (
        cd "$folder" || exit
        read -ra shared <<<"$(pkg-config --cflags --libs nlfsr)"
        read -ra static <<<"$(pkg-config --static --cflags --libs nlfsr)"
        cc trivium.c "${shared[@]}" -o c-shared
        cc trivium.c -static "${static[@]}" -o c-static
        c++ trivium.cpp "${shared[@]}" -o cxx-shared
        c++ trivium.cpp -static "${static[@]}" -o cxx-static
        quietly cmake .
        quietly cmake --build .
        for program in {c,cxx,cmake}-{shared,static}; do
            "./$program" <"$(pkg-config --variable=registerdir nlfsr)/trivium.nlfsr" >output
            [[ $(head -n 1 output) == "$expected" ]]
            [[ $(readelf -d "$program" | grep -c libnlfsr) == $([[ $program == *shared ]] && echo 1 || echo 0) ]]
        done
    )
}

stage_clone() {
    local prefix=$work/prefix
    git clone --quiet "file://$root" "$work/clone"
    quietly make -C "$work/clone" deps demo CONFIGURE_FLAGS="--prefix=$prefix"
    grep -q 'They are equal' "$work/log"
    quietly make -C "$work/clone" install
    (
        export PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig LD_LIBRARY_PATH=$prefix/lib
        follow_readme
        link_as_users_do
    )
    quietly make -C "$work/clone" uninstall
    [[ -z $(find "$prefix" ! -type d) ]]
}

# Built twice, in different places, since the packages must come out the same.
stage_packages() {
    local place package
    quietly make dist
    for place in "$work/debs" "$work/other/place"; do
        quietly env -u MAKEFLAGS DEB_BUILD_OPTIONS="nocheck parallel=$cores" \
            packaging/build-debs.sh build/libnlfsr-*.tar.gz "$place"
    done
    for package in "$work"/debs/*.deb; do
        cmp "$package" "$work/other/place/${package##*/}"
    done
    quietly lintian --fail-on error "$work"/debs/*.changes
    [[ $(readelf -d build/.libs/libnlfsr.so | grep NEEDED | grep -vc 'libc\.so') == 0 ]]

    quietly as_root dpkg --path-include='/usr/share/*' -i "$work"/debs/{libnlfsr1,libnlfsr-dev,nlfsr}_*.deb
    (
        trap 'as_root dpkg --purge nlfsr libnlfsr-dev libnlfsr1 >/dev/null' EXIT
        follow_readme
        link_as_users_do
        [[ $(python3 /usr/share/doc/libnlfsr-dev/examples/keystream.py /usr/share/libnlfsr/registers/example1.nlfsr 2) == 37ca ]]
        quietly man 3 nlfsr_batch_run
        grep -q 'THREAD SAFETY' "$work/log"
    )
}
