# Checks the order of the folders in src/. Run it with folders.awk, on docs/architecture.md and then on all files of src/.
# It holds that:
#
#  - every folder is in the table, and every row of the table has files;
#  - a file includes only from its own folder and from those before it;
#  - the parts of libzircon never include the compiler;
#  - no modules include each other in a circle, where a module is a header and the C file of the same name.

function complain(message) {
    printf "%s:%d: error: %s\n", FILENAME, FNR, message
    failed = 1
}

function module_of(path) {
    sub(/\.[a-z]*$/, "", path)
    return path
}

FNR == 1 {
    file = substr(FILENAME, length("src/") + 1)
    own = folder_of(file)
    has_files[own] = 1
    if (!(own in rank)) complain("src/" own " has no row in the table of folders")
}

/^ *# *include ".*\// {
    split($0, quoted, "\"")
    other = folder_of(quoted[2])
    if (!(other in rank)) complain("no folder src/" other " is known; an include is written from src/")
    else if (own in rank && rank[other] > rank[own]) complain(own " may not include " other)
    else if (other ~ /^quartz/ && own ~ /^(codegen|vm|stdlib|jit|api$)/) complain(own " must work without the compiler")
    print module_of(file), module_of(quoted[2]) | "tsort > /dev/null"
}

END {
    for (folder in rank) if (!(folder in has_files)) complain("the table of folders names src/" folder ", which has no files")
    if (close("tsort > /dev/null") != 0) failed = 1
    exit failed
}
