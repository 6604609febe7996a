#!/bin/sh
# `run.sh BUILD SECONDS [TARGET]`, in the project's root, runs libFuzzer for so long on a target, or on each in turn.
# What it learns stays in BUILD/corpus for the next run. It stops at the first finding, and keeps that input in BUILD.
set -eu
build=$1 seconds=$2

# Tracing comparisons would take half the time, mostly for those that the sanitizers add.
cmake -S . -B "$build" --log-level=WARNING -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=None -DQUARTZ_CHECKED=ON \
    -DCMAKE_C_FLAGS='-O1 -fno-sanitize-coverage=trace-cmp' -DQUARTZ_SANITIZE=address,undefined,fuzzer-no-link
for program in fuzz_seeded fuzzer; do
    MAKEFLAGS=-s cmake --build "$build" --parallel "${JOBS:-2}" --target "$program"
done

for target in ${3:-$("$build/fuzz_seeded" --list)}; do
    echo "=== $target"
    mkdir -p "$build/corpus/$target"
    "$build/fuzz_seeded" --sow "$target" "$build/corpus/$target"
    "$build/fuzzer" --target="$target" -max_total_time="$seconds" -max_len=4096 -timeout=20 -malloc_limit_mb=512 \
        -entropic=0 -verbosity=0 -print_final_stats=1 -artifact_prefix="$build/$target-" "$build/corpus/$target"
done
