# Checks that each folder of src/ includes only itself and the folders before it, and that the parts of libzircon
# never include the compiler. Run it on all files of src/.

BEGIN {
    count = split("base bytecode quartz codegen vm stdlib jit api api_source guest atlas z tools cli", folders, " ")
    for (i = 1; i <= count; i++) rank[folders[i]] = i
    without_compiler["codegen"] = without_compiler["vm"] = without_compiler["stdlib"] = without_compiler["jit"] = 1
    without_compiler["api"] = 1
}

function complain(message) {
    printf "%s:%d: error: %s\n", FILENAME, FNR, message
    failed = 1
}

FNR == 1 {
    split(FILENAME, path, "/")
    own = path[2]
    if (!(own in rank)) complain("src/" own " has no place in the order of .ci/layers.awk")
}

/^ *# *include ".*\// {
    split($0, quoted, "\"")
    split(quoted[2], path, "/")
    other = path[1]
    if (!(other in rank)) complain("an include is written from src/")
    else if (own in rank && rank[other] > rank[own]) complain(own " may not include " other)
    else if (other == "quartz" && own in without_compiler) complain(own " must work without the compiler")
}

END { exit failed }
