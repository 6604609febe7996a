#!/bin/sh
# Builds for another platform in BUILD/PLATFORM, and runs the tests there in an emulator. `make test-PLATFORM` calls it.
# Usage: run.sh PLATFORM BUILD [CTEST_OPTION...]
set -eu
platform=$1 native=$2
shift 2
jobs=${JOBS:-2}

# needs PACKAGES COMMAND...
needs() {
    packages=$1
    shift
    for command; do
        command -v "$command" > /dev/null && continue
        echo "$command is missing. On Debian: apt-get install --no-install-recommends $packages" >&2
        exit 1
    done
}

# Wine gets a folder of its own, and a server that stays: without one, each process takes seconds to start.
start_wine() {
    export WINEPREFIX="$build/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    export LC_ALL=C.UTF-8 # by which it translates arguments and file names
    mkdir -p "$WINEPREFIX"
    trap 'wineserver --kill || true' EXIT
    trap 'exit 130' INT TERM
    wineserver --persistent
    wine wineboot > "$build/wine.log" 2>&1
}

case $platform in
aarch64) needs 'gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user' aarch64-linux-gnu-gcc qemu-aarch64 ;;
arm) needs 'gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user' arm-linux-gnueabihf-gcc qemu-arm ;;
windows) needs 'gcc-mingw-w64-x86-64-win32 wine wine64' x86_64-w64-mingw32-gcc wine wineserver ;;
esac

make all BUILD="$native"
native=$(cd "$native" && pwd)
build=$native/$platform
export MAKEFLAGS=-s
cmake --build "$native" --parallel "$jobs" --target drivers
cmake -S . -B "$build" --no-warn-unused-cli -DCMAKE_TOOLCHAIN_FILE="cmake/toolchains/$platform.cmake" \
    -DQUARTZ_STRICT=ON -DQUARTZ_NATIVE_BUILD="$native"
cmake --build "$build" --parallel "$jobs" --target all tests

[ "$platform" != windows ] || start_wine
cd "$build" && ctest --parallel "$jobs" --output-on-failure --no-tests=error "$@"
