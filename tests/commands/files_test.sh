#!/bin/sh
# Files and streams: what the commands write replaces nothing that it should not, and what they read is not lost.
# Usage: files_test.sh QUARTZ ZIRCON [EMULATOR...]
# shellcheck source=tests/commands/expect.sh
. "$(dirname "$0")/expect.sh"

echo 'print(1);' > one.qz

# No output replaces an input
mkdir lib
echo 'import "lib/near.qz" as near;' > main.qz
echo 'import "far.qz" as far;' > lib/near.qz
echo 'var far;' > lib/far.qz
ln lib/far.qz hard.qz
ln -s lib/far.qz soft.qz
quartz dump one.qz > one.zasm
ln one.zasm one.zirc
cat main.qz lib/* one.zasm > before
for name in main.qz lib/near.qz lib/far.qz ./lib/../lib/far.qz hard.qz soft.qz; do
    expect 2 '' '*would replace the input*' "quartz build main.qz -o $name"
    expect 2 '' '*would replace the input*' "quartz --profile-stacks $name main.qz"
done
expect 2 '' '*would replace the input, one.zasm*' 'zircon asm one.zasm'
expect 2 '' '*would replace the input, one.zasm*' 'zircon dis one.zasm -o one.zirc'
if ! is_windows; then # Wine cannot tell which file the shell has put in a stream's place
    expect 2 '' '*would replace the input, lib/far.qz*' "quartz build -e 'import \"main.qz\" as m;' -o - 1<> hard.qz"
    expect 2 '' '*would replace the input, <stdin>*' 'quartz build - -o main.qz < main.qz'
    expect 2 '' '*would replace the input, <stdin>*' 'quartz --profile-stacks main.qz -e "io.readAll();" < main.qz'
    expect 2 '1' '*would replace the input, <stdin>*' 'zircon run --profile-stacks one.zirc - < one.zasm'
    expect 2 '' '<stdin>: error: cannot read it: *UTF-32*' "printf '\377\376\0\0' | quartz"
fi
expect 0 '' '' 'cat main.qz lib/* one.zasm | cmp - before'
is_windows || expect 0 '' '' 'quartz build - -o /dev/null < /dev/null'

# A file with two names keeps both
expect 0 'newer newer' '' "echo old > a; ln a b; quartz -e 'fs.write(\"a\", \"newer \");'; cat a b | xargs"
expect 0 'print(2);' '' "echo 'print( 2 );' > a; quartz fmt a; cat b"
expect 0 '1' '' 'quartz build one.qz -o a; zircon b'

# Appending keeps to the file's encoding
appended() { printf '%b' "$1" > text && quartz -e 'fs.append("text", "é\u{1F600}\n");' && od -An -tx1 text | xargs; }
expect 0 'ff fe 61 00 e9 00 3d d8 00 de 0a 00' '' 'appended "\0377\0376a\0000"'
expect 0 'fe ff 00 61 00 e9 d8 3d de 00 00 0a' '' 'appended "\0376\0377\0000a"'
expect 0 'ff fe e9 00 3d d8 00 de 0a 00' '' 'appended "\0377\0376"'
expect 0 'ef bb bf c3 a9 f0 9f 98 80 0a' '' 'appended "\0357\0273\0277"'
is_windows || expect 0 'old' '' "echo old > text; (ulimit -f 1; quartz -e 'try { fs.append(\"text\", \"é\".repeat(999)); } catch {}'); cat text"
expect 1 '' '*cannot append to text: *middle of a character*' 'appended "\0377\0376a"'
expect 1 '' '*cannot append to text: *UTF-32*' 'appended "\0377\0376\0000\0000"'
expect 1 '' '*cannot append to text: *without a byte-order mark*' 'appended "a\0000b\0000c\0000"'

# Our own output, under any name
cat > own.qz << 'END'
print("one");
fs.write(os.args()[0], "two\n");
io.error("three");
fs.append(os.args()[0], "four\n");
print("five");
END
if ! is_windows; then
    expect 0 'zero one two three four five' '' 'echo zero > log; quartz own.qz log >> log 2>&1; xargs < log'
    expect 0 'one five zero two three four' '' 'echo zero > log; { quartz own.qz log 2>> log; cat log; } | xargs'
    for name in /dev/stdout /dev/stderr /dev/fd/1; do
        expect 0 'one two three four five' '' "quartz own.qz $name > log 2>&1; xargs < log"
        expect 0 'one two three four five' '' "quartz own.qz $name 2>&1 | xargs"
    done
    expect 0 'zero*PushConst*end' '' 'echo zero > log; { zircon dis a -o /dev/stdout; echo end; } >> log; cat log'
fi

# Quartz, Atlas77 and the REPL read alike
cat > lines.qz << 'END'
for (i in range(3)) {
  const line = io.readLine();
  io.write(line == nil ? "" : line, "|");
}
END
{
    printf '%s\n' 'section .config' 'USE_STANDARD_LIB: true' 'section .data' '0 = string : "input"' \
        '1 = string : "print"' '2 = string : "|"' 'section .text' 'main:'
    for _ in 1 2 3; do printf '%s\n' 'EXTERN_CALL &0' 'EXTERN_CALL &1' 'LOAD_CONST &2' 'EXTERN_CALL &1'; done
} > lines.atlas_asm
for reader in 'quartz lines.qz' 'zircon lines.atlas_asm'; do
    expect 0 'a||b|' '' "printf '\357\273\277a\r\n\nb' | $reader"
    expect 0 'a|Ċਊ|😀|' '' "printf '\377\376a\0\r\0\n\0\n\1\n\n\n\0=\330\0\336' | $reader"
    expect 0 'a|Ċ਀||' '' "printf '\376\377\0a\0\r\0\n\1\n\n\0\0\n' | $reader"
    expect 0 'a||b|' '' "printf 'a\r\rb\r' | $reader"
    expect 0 'a|b||' '' "printf '\377\376a\0\r\0b\0' | $reader"
    expect 0 'a?b|||' '' "printf 'a\rb\n' | $reader"
    expect 1 'a|' '*standard input: the byte 0xE9 at line 2, column 2*' "printf 'a\nb\351\n' | $reader"
    expect 1 'a|' '*standard input: *half of a surrogate pair*' "printf '\377\376a\0\n\0=\330\n\0' | $reader"
    expect 1 '' '*standard input: *without a byte-order mark*' "printf '\n\0a\0b\0' | $reader"
    expect 1 '' '*standard input: *UTF-32*' "printf '\377\376\0\0a\0\0\0' | $reader"
    is_windows && continue
    expect 4 '' '*memory*' "${reader% *} --max-memory 8M ${reader#* } < /dev/zero"
    expect 4 '' '*fuel*' "${reader% *} --fuel 1000 ${reader#* } < /dev/zero"
    expect 4 '' '*time*' "{ printf 'half a line'; sleep 0.5; } | ${reader% *} --timeout 0.1 ${reader#* }"
done
expect 0 '1?2' '' "printf '\377\3761\0\r\0\n\0002\0' | quartz"

# A program shares standard input with the prompts
expect 0 '"data" 2' '' "printf 'io.readLine()\ndata\n1 + 1\n' | quartz | paste -s -d ' ' -"
printf 'var line = io.readLine();\nprint(line);\n' > echo.qz
expect 0 '*"data"?data' '' "printf 'next\ndata\nprint line\ncontinue\n' | quartz debug echo.qz"
is_windows || expect 0 'b' '' "printf 'a\nb' | quartz -e 'io.readLine(); print(fs.read(\"/dev/stdin\"));'"

# Imports through symbolic links, which Wine hides from a program
if ! is_windows; then
    mkdir -p common/package other app bin
    for folder in common other app; do echo "export const who = \"$folder\"; export fail() { throw 1; }" > $folder/util.qz; done
    echo 'import "../util.qz" as util; export const who = util.who; main() { print(who); }' > common/package/p.qz
    ln -s ../common/package app/package
    ln -s ../common/package/p.qz bin/tool
    for entry in app/package/p.qz bin/tool; do
        expect 0 'common' '' "quartz $entry"
        expect 0 'common' '' "quartz check $entry && quartz build $entry -o linked.zirc && zircon linked.zirc"
    done
    expect 0 '' '' 'quartz build app/package/p.qz -o - | { quartz build common/package/p.qz; cmp - common/package/p.zirc; }'
    expect 2 '' '*would replace the input*' 'quartz build bin/tool -o common/util.qz'
    echo 'import "package/p.qz" as p; testWho() { assert(p.who == "common"); }' > app/p_test.qz
    expect 0 '1 passed, 0 failed' '' 'quartz test app/p_test.qz'

    # Two links in one folder lead to different neighbours, and one file is one module
    echo 'import "util.qz" as util; export const who = util.who, fail = util.fail; print("once");' | tee common/c.qz > other/o.qz
    ln -s ../common/c.qz ../other/o.qz app
    echo 'import "c.qz" as c; import "o.qz" as o; import "../common/c.qz" as again; print(c.who, o.who);' > app/both.qz
    expect 0 'once?once?common other' '' 'quartz app/both.qz'
    expect 1 'once' '*at fail (/*/common/util.qz:1:*' "quartz -e 'import \"app/c.qz\" as c; c.fail();'"

    # Only what is missing beside the real file is sought beside the link
    rm common/util.qz
    expect 0 'app' '' 'quartz app/package/p.qz'
    expect 3 '' 'bin/tool:1:*cannot import*' 'quartz bin/tool'

    # The language server, with the neighbour open but not saved
    opened() { printf '{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"file://%s","text":"%s"}}}' "$work/$1" "$2"; }
    framed '{"id":1,"method":"initialize"}' "$(opened common/util.qz 'export const unsaved = 1;')" \
        "$(opened app/package/new.qz 'import \"../util.qz\" as u; print(u.unsaved, u.who);')" \
        '{"id":2,"method":"shutdown"}' '{"method":"exit"}' > messages
    expect 0 '*who*' '' 'quartz lsp < messages > answers && ! grep unsaved answers && cat answers'
fi

# A full pipe that does not block. GNU's dd can make one.
slowly() { { dd oflag=nonblock count=0 status=none && "$@"; } 2>&1 | { sleep 0.2 && cat; }; }
if ! is_windows && dd oflag=nonblock count=0 status=none < /dev/null > /dev/null 2>&1; then
    echo 'for (i in range(20000)) { print(i); if (i % 1000 == 0) io.error(i); }' > many.qz
    quartz -e 'for (i in range(2000)) print("f" + str(i) + "() { return 1; } f" + str(i) + "();");' > calls.qz
    for command in 'quartz many.qz' 'quartz dump calls.qz' 'quartz --trace calls.qz'; do
        expect 0 '' '' "$command > expected 2>&1; slowly $command | cmp - expected"
    done
    command='quartz --jit-log --jit-threshold 1 calls.qz'
    expect 0 "$($command 2>&1 | wc -l)" '' "slowly $command | wc -l"
fi

[ "$failures" -eq 0 ]
