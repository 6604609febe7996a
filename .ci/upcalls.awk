# Includes alone can hide a call to a later folder, by declaring the function in an earlier one. So this checks the object
# files. Run it with folders.awk, on docs/architecture.md, the headers that declare upcalls, and the output of
# `nm --print-file-name --extern-only`. A folder may use a name from a later one only if that is the table of kinds, or
# if those headers declare it. The collector may use none but that table.

FILENAME ~ /\.h$/ {
    if ($0 !~ /^(static|\/\/| )/ && match($0, /zr_[a-z_0-9]+[([]/)) is_upcall[substr($0, RSTART, RLENGTH - 1)] = 1
    next
}

{
    file = $1
    sub(/^.*\.dir\/src\//, "", file)
    sub(/\.o:.*$/, "", file)
    if ($(NF - 1) == "U") uses[file, $NF] = 1
    else home[$NF] = folder_of(file)
}

END {
    for (use in uses) {
        split(use, parts, SUBSEP)
        own = folder_of(parts[1])
        name = parts[2]
        checked++
        if (!(name in home) || rank[home[name]] <= rank[own]) continue
        if (name == "zr_kinds" || (name in is_upcall && own != "vm/gc")) continue
        printf "src/%s: error: %s may not use %s, which is defined in %s\n", parts[1], own, name, home[name]
        failed = 1
    }
    exit failed || !checked
}
