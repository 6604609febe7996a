#!/bin/sh
# Measures how much of the engine random programs reach: coverage.sh GENERATOR FOLDER SEEDS
# It builds `quartz` for gcov in FOLDER, and leaves each source file in FOLDER/lines with its counts.
set -eu

generator=$1 folder=$2 seeds=$3
root=$(cd "$(dirname "$0")/../.." && pwd)

# Without assertions, since half of their branches are never to be taken.
cmake -S "$root" -B "$folder" --log-level=WARNING -DCMAKE_C_COMPILER=gcc -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_C_FLAGS=--coverage -DQUARTZ_CHECKED=OFF -DQUARTZ_TESTS=OFF
MAKEFLAGS=-s cmake --build "$folder" --parallel "${JOBS:-2}" --target quartz > /dev/null
folder=$(cd "$folder" && pwd)
find "$folder" -name '*.gcda' -delete
"$generator" --commands "$folder" --keep "$folder" --timeout 600 "$seeds"

mkdir -p "$folder/lines"
cd "$folder/lines"
find "$folder" -name '*.gcda' -exec gcov --branch-probabilities --preserve-paths --source-prefix "$root" {} + |
    awk '
        function add(kind, figures) {
            split($0, figures, /:|% of /)
            reached[part, kind] += figures[2] / 100 * figures[3]
            total[part, kind] += figures[3]
        }
        function share(kind) {
            return sprintf("%5.1f%% of %5d %s", 100 * reached[part, kind] / total[part, kind], total[part, kind], kind)
        }
        /^File / { split($0, quoted, "\047"); split(quoted[2], path, "/"); part = path[2] }
        /^Lines executed/ { add("lines") }
        /^Taken at least once/ { add("branches") }
        /^Creating/ { part = "" }
        END {
            count = split("quartz vm stdlib jit codegen", parts)
            for (i = 1; i <= count; i++) {
                part = parts[i]
                printf "src/%-8s %s  %s\n", part, share("lines"), share("branches")
            }
        }'
