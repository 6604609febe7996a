#!/bin/sh
# Files of bytecode travel: another platform must build the same bytes as this one, and run this one's files alike.
# Usage: exchange_test.sh NATIVE_BUILD SOURCES QUARTZ ZIRCON [EMULATOR...]
# SOURCES are folders, whose programs are built, or the word `random`, for generated programs that are also run.
root=$(cd "$(dirname "$0")/../.." && pwd) native=$1 sources=$2
shift 2
# shellcheck source=tests/commands/expect.sh
. "$root/tests/commands/expect.sh"
compared=0

# Returns whether there is a product: some tests are programs that must be rejected.
compare_bytes() {
    case $1 in
    *.qz) command=quartz verb=build ;;
    *) command=zircon verb=asm ;;
    esac
    "$native/$command" "$verb" "$1" -o here 2> /dev/null || return
    expect 0 '' '*' "$command $verb '$1' -o there && cmp here there"
    compared=$((compared + 1))
}

# Each platform runs what the other has built, with these options.
compare_runs() {
    "$native/zircon" run "$@" there > expected 2>&1 < /dev/null
    expect $? '' '' "zircon run $* here > actual 2>&1; status=\$?; sed 's/^here:/there:/' actual | cmp - expected && exit \$status"
}

if [ "$sources" = random ]; then
    for seed in $(seq 30); do
        folder=$("$native/generator" --save "$seed") && compare_bytes "$folder/main.qz" || exit
        # The other platform has no PCRE2, and the second run would find the files of the first.
        if grep -rq '^// needs:' "$folder"; then continue; fi
        compare_runs
        compare_runs --fuel $((seed * 500))
    done
else
    # shellcheck disable=SC2086 # several folders
    (cd "$root" && find $sources -name '*.qz' -o -name '*.zasm' -o -name '*.atlas_asm' -o -name '*.azm') > list
    while read -r source; do
        compare_bytes "$root/$source" || continue
        case $source in examples/*) compare_runs ;; esac
    done < list
fi

echo "$compared files compared, $failures failed"
[ "$failures" -eq 0 ] && [ "$compared" -gt 0 ]
