# What layers.awk and upcalls.awk share: the order of the folders in src/, from the table in docs/architecture.md.

function folder_of(path) {
    sub(/\/[^\/]*$/, "", path)
    return path
}

FILENAME ~ /\.md$/ {
    if (match($0, /^\| `src\/[^`]*`/)) rank[substr($0, 8, RLENGTH - 8)] = FNR
    next
}
