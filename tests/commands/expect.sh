# shellcheck shell=sh
# What the scripts here start with: they run in an empty folder, and end by looking at `failures`.
set -u
quartz_path=$1 zircon_path=$2
shift 2
emulator=$*
work=$(mktemp -d) && cd "$work" || exit 2
trap 'rm -rf "$work"' EXIT
failures=0

# shellcheck disable=SC2086 # the emulator is several words, or none
quartz() { $emulator "$quartz_path" "$@"; }
# shellcheck disable=SC2086
zircon() { $emulator "$zircon_path" "$@"; }

is_windows() { [ "${quartz_path%.exe}" != "$quartz_path" ]; }

# Each argument as a message of the editor protocols.
framed() { for message; do printf 'Content-Length: %d\r\n\r\n%s' ${#message} "$message"; done; }

# expect STATUS OUTPUT ERRORS COMMAND: OUTPUT and ERRORS are patterns for all of each stream.
expect() {
    output=$(eval "$4" 2> errors < /dev/null)
    status=$?
    # shellcheck disable=SC2254 # they are meant as patterns
    case "$status|$output|$(cat errors)" in
    $1\|$2\|$3) return ;;
    esac
    printf 'FAILED %s\n  status %s, output: %s\n  errors: %s\n' "$4" "$status" "$output" "$(cat errors)"
    failures=$((failures + 1))
}
