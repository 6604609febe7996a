#!/bin/sh
# Files of bytecode travel: another platform must build the same bytes as this one, and run this one's files alike.
# Usage: exchange_test.sh NATIVE_BUILD FOLDERS QUARTZ ZIRCON [EMULATOR...]
root=$(cd "$(dirname "$0")/../.." && pwd) native=$1 folders=$2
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

compare_runs() {
    "$native/zircon" run "$@" there > expected 2> /dev/null < /dev/null
    expect $? '' '*' "zircon run $* here > actual; status=\$?; cmp expected actual && exit \$status"
}

# shellcheck disable=SC2086 # several folders
(cd "$root" && find $folders -name '*.qz' -o -name '*.zasm' -o -name '*.atlas_asm' -o -name '*.azm') > sources
while read -r source; do
    compare_bytes "$root/$source" || continue
    case $source in examples/*) compare_runs ;; esac
done < sources

echo "$compared files compared, $failures failed"
[ "$failures" -eq 0 ] && [ "$compared" -gt 0 ]
