# shellcheck shell=bash disable=SC2154 # sourced by run
# The tests on other processors, and on another C library.

# Debian has no Check for musl, so every machine builds its own from Debian's source. Apt gets a
# state of its own for that, and the system's lists of sources stay as they are.
fetch_check() {
    [[ -d $work/check ]] && return
    local file apt=$work/apt
    mkdir -p "$apt"/{sources,lists/partial} "$work/check"
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        [[ -f $file ]] || continue
        sed -E 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$file" >"$apt/sources/${file##*/}"
    done
    local options=(-qq -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$apt/sources"
        -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt" -o "APT::Sandbox::User=$(id -un)")
    # A third party's repository may have no sources, which matters only if the next step fails.
    apt-get "${options[@]}" update >/dev/null 2>&1 || true
    quietly env -C "$apt" apt-get "${options[@]}" source --download-only check
    tar -xf "$apt"/check_*.orig.tar.* --strip-components=1 -C "$work/check"
}

# test_on NAME COMPILER EMULATOR [CONFIGURE OPTION]...
test_on() {
    local name=$1 compiler=$2 emulator=$3 check=$work/check-$1
    fetch_check
    quietly cmake -S "$work/check" -B "$check" -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_C_COMPILER="$compiler" \
        -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=Release
    quietly make -C "$check" check
    configure_in "$name" --disable-shared CC="$compiler" CFLAGS=-O2 EMULATOR="$emulator" \
        CHECK_CFLAGS="-I$check/src -I$check" CHECK_LIBS="$check/src/libcheck.a -lm" "${@:4}"
    counting env SLOW_MACHINE=9 make -C "$work/$name" check
}

cross() {
    QEMU_LD_PREFIX=/usr/$1-linux-gnu test_on "$1" "$1-linux-gnu-gcc" "$2" --host="$1-linux-gnu"
}

stage_aarch64() {
    cross aarch64 qemu-aarch64
}

stage_s390x() {
    cross s390x qemu-s390x
}

stage_i686() {
    cross i686 '/usr/i686-linux-gnu/lib/ld-linux.so.2 --library-path /usr/i686-linux-gnu/lib'
}

stage_musl() {
    test_on musl musl-gcc ''
}
