#!/bin/sh
# The two commands as a user meets them: options, streams, files and exit statuses.
# Usage: commands_test.sh QUARTZ ZIRCON [EMULATOR...]
samples=$(cd "$(dirname "$0")/../samples" && pwd)
# shellcheck source=tests/commands/expect.sh
. "$(dirname "$0")/expect.sh"

mkdir 'a földer'
echo 'main(args) { return args; }' > args.qz
echo 'import "inner.qz" as inner; inner.fail();' > 'a földer/outer.qz'
printf 'export fail() {\n  return 1 + nil;\n}\n' > 'a földer/inner.qz'
echo 'print(1 +);' > broken.qz
echo 'for (var i = 0; i < 1e9; i++) print(i);' > chatty.qz
echo 'while (true) {}' > spin.qz

# Usage
expect 0 'quartz [0-9]*.*.*' '' 'quartz --version'
expect 0 'usage: quartz*build*--fuel N*exit status*' '' 'quartz --help'
expect 0 'usage: quartz build*--strip*' '' 'quartz build -h'
expect 0 'usage: zircon*verify*--format*' '' 'zircon --help'
expect 2 '' 'zircon: error: no file is given*zircon --help*' 'zircon'
expect 2 '' '*unknown option --fule; did you mean --fuel?*' 'quartz --fule 1 args.qz'
expect 2 '' '*--fuel does not apply here*quartz build --help*' 'quartz build --fuel 1 args.qz'
expect 2 '' '*-O0 does not apply here*' 'zircon run -O0 a.zirc'
expect 2 '' '*--fuel needs a whole number*' 'quartz --fuel'
for option in --fuel=-1 --fuel=1.5 --fuel= --timeout=0 --timeout=1s --max-memory=0 --max-memory=1X --jit-threshold=0; do
    expect 2 '' "*${option%=*} needs *" "quartz $option args.qz"
done
expect 2 '' '*--stats cannot take*' 'quartz --stats=1 args.qz'
expect 2 '' '*--format needs v2|v1|v1-classes, not*' 'quartz build --format v1-early args.qz'
expect 2 '' '*unexpected argument*spin.qz*' 'quartz build args.qz spin.qz'
expect 2 '' 'absent.qz: error: cannot read it: *' 'quartz absent.qz'
expect 2 '' '*did you mean*quartz build*' 'quartz biuld args.qz'
expect 2 '' '*cannot read it*' 'quartz .'

# Running
expect 0 '?"a", "--fuel", "é"?' '' 'quartz --max-memory 1.5GiB args.qz a --fuel é'
expect 0 '?"a b", "", "*", "日本😀"?' '' 'quartz args.qz "a b" "" "*" 日本😀'
for word in 'a"b' "c d\\" '\"' '\\e'; do
    expect 0 '' '' "test \"\$(quartz -e 'print(os.args()[0]);' '$word')\" = '$word'"
done
expect 0 '?"-e"?' '' 'quartz run -O0 -e "print(os.args());" -e'
expect 0 '?"b"?' '' 'quartz - b < args.qz'
expect 0 '??' '' 'cp args.qz ./-odd && quartz -- -odd'
expect 0 '' '' 'quartz -e ""'
for code in 'print(42)' 'var x = 40; print(x + 2) // done' 'if (true) { print(42); }' 'const f = () => { return 42; }; print(f())'; do
    expect 0 42 '' "quartz -e '$code'"
done
expect 3 '' '<code>:1:10: error: expected ?;?*' 'quartz -e "print(1) print(2)"'
expect 7 '' '' 'quartz -e "os.exit(7);"'
expect 3 '' 'broken.qz:1:10: error: *print(1 +);*^*' 'quartz broken.qz'
expect 1 '' 'a földer/inner.qz:2:*: error: *return 1 + nil;*^*fail*' 'quartz "a földer/outer.qz"'
expect 1 '1?<code>:1:*error*' '' 'quartz -e "print(1); throw 2;" 2>&1'
expect 3 '' '*sandbox*' 'quartz --sandbox "a földer/outer.qz"'
expect 4 '' '*fuel*' 'quartz --fuel 1_000 spin.qz'
expect 4 '' '*time*' 'quartz --timeout 0.05 spin.qz'
expect 4 '' '*memory*' 'quartz --max-memory 2M -e "var a = []; while (true) a.push([a]);"'
expect 4 '' '*memory*' 'quartz --max-memory 1 args.qz'

# A small stack. An emulator would need it for itself.
if [ -z "$emulator" ]; then
    echo 'sum(n, a, b) { return n == 0 ? 0 : sum(n - 1, b, a) + a + b; } print(sum(400000, 1, 2));' > deep.qz
    echo 'again() { [2, 1].sort((a, b) => again()); } again();' > through_c.qz
    quartz -e 'fs.write("nested.qz", "print(" + "-(".repeat(300) + "7" + ")".repeat(301) + ";")'
    for kilobytes in 96 512 2048; do
        expect 0 1200000 '' "ulimit -s $kilobytes && quartz deep.qz"
        expect 1 '' '*stack overflow*' "ulimit -s $kilobytes && quartz through_c.qz"
        expect 0 7 '' "ulimit -s $kilobytes && quartz nested.qz"
    done
fi

# The limits hold before a program starts, too
quartz -e 'fs.write("long.qz", "if (len([])) print(1);\n".repeat(20000)); fs.write("long_test.qz", fs.read("long.qz"));
  for (ending in ["zasm", "atlas_asm", "azm"]) fs.write("long." + ending, "\n".repeat(300000));'
for command in 'quartz run' 'quartz build' 'quartz check' 'quartz fmt' 'quartz debug'; do
    expect 4 '' '*preparing*--max-memory*' "$command --max-memory 2M long.qz"
    expect 4 '' '*preparing*--timeout*' "$command --timeout 1e-6 long.qz"
done
expect 4 '' '*preparing*--max-memory*' 'quartz test --max-memory 2M long_test.qz'
expect 4 '' '*preparing*--max-memory*' "quartz --max-memory 2M -e 'import \"long.qz\" as long;'"
for ending in zasm atlas_asm azm; do
    expect 4 '' '*preparing*--max-memory*' "zircon --max-memory 1M long.$ending"
    expect 4 '' '*preparing*--timeout*' "zircon verify --timeout 1e-6 long.$ending"
done
expect 4 '' '*preparing*--timeout*' 'sleep 0.5 | quartz --timeout 0.01 -'
expect 0 '??' 'time:*heap:*collections:*longest pause:*' 'quartz --stats args.qz'

# Building
expect 0 '?"c"?' '' 'quartz build args.qz && zircon args.zirc c'
expect 0 '?"d"?' '' 'quartz args.zirc d'
expect 0 '' '' "quartz build '$work/args.qz' -o - | cmp - args.zirc"
expect 1 '' 'inner.qz:2:*: error: *' 'quartz build "a földer/outer.qz" -o outer.zirc && zircon outer.zirc'
expect 1 '' 'outer.zirc: error: *' 'quartz build --strip "a földer/outer.qz" -o outer.zirc && zircon outer.zirc'
expect 3 'old' '*error*' 'echo old > kept; quartz build broken.qz -o kept || { cat kept; exit 3; }'
expect 2 '' '*would replace the input*' 'quartz build args.qz -o ./args.qz'
expect 2 '' '*-o must name the output*' 'quartz build - < args.qz'
expect 2 '' 'absent/a.zirc: error: cannot write it*' 'quartz build args.qz -o absent/a.zirc'
expect 2 '' '*cannot write it: Is a directory' 'quartz build args.qz -o .'
expect 0 '?"e"?' '' 'quartz build args.qz -o 日本.zirc && test -f 日本.zirc && zircon 日本.zirc e'
if is_windows; then
    expect 0 '' '' 'quartz build args.qz -o NUL && test ! -e NUL'
    expect 2 '' '*would replace the input*' 'quartz build args.qz -o ARGS.QZ'
    expect 0 '' '' 'quartz build "a földer\outer.qz" -o a.zirc && quartz build "a földer/outer.qz" -o - | cmp - a.zirc'
fi
expect 0 '' '' 'quartz check args.qz'
expect 3 '' 'broken.qz:1:*absent.qz: error*' 'quartz check broken.qz args.qz absent.qz'
for stage in tokens ast ir bytecode; do
    expect 0 '*main*' '' "quartz dump --stage $stage args.qz"
done
expect 0 '' '' 'quartz dump args.qz | zircon asm - -o - | cmp - args.zirc'

# Bytecode
cp "$samples"/* .
expect 0 '3.5 12 300?twice' '' 'zircon v2.zirc'
expect 0 7 '' 'cp v1.zirc misnamed.zasm && zircon misnamed.zasm'
expect 0 42 '' 'zircon run - < v1-classes.zirc'
expect 0 36 '' 'zircon run --format v1-early v1-early.zirc'
expect 0 'Box {?-1, -2, -3, -4?}??0.1, 0.5??é' '' 'zircon atlas-v1.atlasc'
expect 0 'é 0x00000090' '' 'zircon z.eze'
expect 2 '' '*--stack-below cannot be more than 1G*' 'zircon --stack-below 2G z.eze'
expect 0 '' '' 'zircon asm atlas-v1.atlas_asm -o - | cmp - atlas-v1.atlasc && zircon asm z.azm -o - | cmp - z.eze'
expect 0 36 '*PushConst 6*Multiply*?6, 6?*Halt*' 'zircon run --trace v1-early.zirc'
expect 0 '' '' 'zircon verify v1.zirc v2.zirc v1-classes.zasm'
expect 3 '' 'v1.zirc: error: *layout v1-classes*' 'zircon verify --format v1-classes v1.zirc'
expect 0 '' '' 'zircon dis v2.zirc -o again.zasm && zircon asm again.zasm && cmp again.zirc v2.zirc'
expect 3 '' '*holds no compiler*' 'zircon args.qz'
expect 3 '' '*not Zircon bytecode*' 'zircon kept'
expect 3 '' '*cut short*' 'head -c 100 v2.zirc > cut.zirc; zircon cut.zirc'

# The formatter
printf 'print( 1 );\r\n' > untidy.qz
printf 'f( {' > unparsed.qz
expect 1 'untidy.qz' '' 'quartz fmt --check untidy.qz'
expect 0 'print(1);' '' 'quartz fmt - < untidy.qz'
expect 3 '' '*never closed*' 'quartz fmt unparsed.qz untidy.qz'
expect 0 'f( {print(1);' '' 'quartz fmt --check untidy.qz && cat unparsed.qz untidy.qz'
mkdir -p project/inner project/.hidden
echo 'var  unused;' | tee project/a.qz project/inner/b.qz project/.hidden/c.qz > project/notes.txt
expect 1 'project/a.qz?project/inner/b.qz' '' 'quartz fmt --check project'
expect 0 '' 'project/a.qz:*never used*project/inner/b.qz:*never used*' 'quartz check project/'
expect 2 '' '*did you mean ?quartz --help?*' 'quartz help'
expect 2 '' '*before its options*' 'quartz --no-jit run args.qz'
expect 3 '' 'v2.zirc: error: this is bytecode, but source is needed here' 'quartz check v2.zirc'

# Standard input, as scripts read it
# shellcheck disable=SC2016 # Quartz interpolates here, not the shell
echo 'for (var line = io.readLine(); line != nil; line = io.readLine()) io.write("<${line}>");' > lines.qz
expect 0 '<a><><b>' '' 'printf "\357\273\277a\r\n\nb" | quartz lines.qz'
expect 0 '<a><é>' '' 'printf "\377\376a\0\r\0\n\0\351\0" | quartz lines.qz'
expect 0 '<a><><b>' '' 'printf "a\r\rb\r" | quartz lines.qz'
expect 0 '<a?b>' '' 'printf "a\rb\n" | quartz lines.qz'
expect 1 '' '*UTF-16 without a byte-order mark*' 'printf "a\0b\0\n\0" | quartz lines.qz'
expect 1 '<a>' '*0xE9 at line 2, column 2*' 'printf "a\nb\351\n" | quartz lines.qz'
expect 0 '*478890' '' 'quartz -e "for (i in range(70000)) print(i);" | quartz lines.qz | wc -c'
printf 'section .config\nUSE_STANDARD_LIB: true\nsection .data\n0 = string : "input"\nsection .text\nmain: EXTERN_CALL &0' > wait.atlas_asm
# Wine cannot look into a pipe of POSIX without waiting. base_pipe_test has one of Windows.
if ! is_windows; then
    expect 4 '' '*time*' 'sleep 1 | quartz --timeout 0.1 lines.qz'
    # The pipe is open for writing too, so it stays silent for ever.
    expect 4 '' '*time*' 'mkfifo silent && zircon --timeout 0.1 wait.atlas_asm <> silent'
fi

# Writes that fail
expect 0 '0' '1' '{ quartz chatty.qz; echo $? >&2; } | head -n 1'
if [ -c /dev/full ] && ! is_windows; then
    for command in 'quartz args.qz' 'quartz chatty.qz' 'quartz -e "print(1); os.exit(0);"' 'quartz -h' 'zircon dis v2.zirc'; do
        expect 1 '' '*cannot write the output*' "$command > /dev/full"
    done
    expect 1 '' '' 'quartz -e "io.error(1);" 2> /dev/full'
    expect 2 '' '*cannot write it*' 'quartz build args.qz -o /dev/full'
    expect 0 '2 old' '' "{ ulimit -f 0; quartz build args.qz -o kept 2> /dev/null; echo \$?; cat kept; find . -name '*.tmp'; } | xargs"
    expect 0 '' '' 'ln -s kept link && quartz build args.qz -o link && test -L link && cmp kept args.zirc'
fi

[ "$failures" -eq 0 ]
