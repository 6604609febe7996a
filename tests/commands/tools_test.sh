#!/bin/sh
# The tools that run code, as far as pipes can drive them. tests/tools has the tests that need a real client.
# Usage: tools_test.sh QUARTZ ZIRCON [EMULATOR...]
# shellcheck source=tests/commands/expect.sh
. "$(dirname "$0")/expect.sh"

# These take a line of input for each argument, and give all output on one line.
lines() { printf '%s\n' "$@"; }
repl() { lines "$@" | quartz | paste -s -d ' ' -; }
debug() {
    program=$1
    shift
    lines "$@" | ZIRCON_STRESS=collect quartz debug "$program" | paste -s -d ' ' -
}

echo 'export var count = 0; export bump() { count++; } export class Base { name() { return "base"; } }' > counter.qz

# The REPL
expect 0 '3 "a" {a: 1} 7' '' "repl '1 + 2' '\"a\" // comment' nil '' '{a: 1}' 'var x = 1; x = 7' x"
expect 0 '2 20 21' '' "repl 'var x = 1' 'f() { return 1; }' 'g() { return f() + x; }' 'g()' 'f() { return 19; }' 'g()' 'var x = x + 1' 'g()'"
expect 0 '"old"' '' "repl 'const o = {f: x => \"old\"}' 'swap() { o.f = x => \"new\"; }' 'o.f(swap())'"
expect 0 '3 yes "a?nb"' '' "repl '1 +' 2 'if (true)' 'print(\"yes\")' '/* a' '*/ \"a' 'b\"'"
expect 0 '1 2' "*cannot assign to ?c?, which is a constant*" "repl 'const c = 1' 'c = 5' c 'var c = 2' c"
expect 0 '5' '<entry 1>:1:16: error:*return 1 + nil*at <top level> (<entry 2>:1:12)' "repl 'f() { return 1 + nil; }' 'var x = 5; f()' x"
expect 0 '1 "base!"' '' "repl 'import \"counter.qz\" as m' 'm.bump()' m.count 'class A extends m.Base {}' \
    'class B extends A { name() { return super.name() + \"!\"; } }' 'B().name()'"
expect 0 '' '*?x? is not a class*' "repl 'var x = 1' 'class A extends x {}'"
expect 0 '3' '' 'printf "\357\273\2771 + 2\r\n" | quartz'
expect 0 '' '' "repl 'main() { print(1); }'"
expect 3 '' '*never closed*' "lines '[1,' | quartz"
expect 4 '2' '*out of fuel*' "lines 'while (true) {}' '1 + 1' | quartz --fuel 1000"
expect 9 '' '' "lines 'os.exit(9)' 1 | quartz"

# quartz test
mkdir -p suite/inner suite/.hidden empty
cat > suite/a_test.qz << 'END'
var shared = 1;
testFirst() { shared++; }
testFails() {
  io.write("open line");
  assert(shared == 3, "not three");
}
testExits() { os.exit(0); }
testSpins() { while (true) {} }
testLast() { assert(shared == 2); }
helper() { assert(false); }
main() { assert(false); }
END
echo 'import "../../counter.qz" as m; testImport() { m.bump(); assert(m.count == 1); }' > suite/inner/b_test.qz
echo 'testHidden() { assert(false); }' | tee suite/.hidden/c_test.qz > suite/other.qz
ln -s .. suite/inner/circle
expect 1 'open line
FAILED suite/a_test.qz: testFails
suite/a_test.qz:5:*not three*5 |   assert(shared == 3*testExits*testSpins*out of fuel*
3 passed, 3 failed' '' 'quartz test --fuel 10000 suite'
expect 0 '1 passed, 0 failed' '' 'quartz test suite/inner/b_test.qz'
expect 0 '0 passed, 0 failed' '*no file*' 'cd empty && quartz test'
expect 2 '0 passed, 0 failed' 'missing: error: cannot read it*' 'quartz test missing'
echo 'testBroken( {' > empty/broken_test.qz
echo 'throw "early"; testNever() {}' > empty/early_test.qz
expect 1 'FAILED broken_test.qz*FAILED early_test.qz*early*0 passed, 2 failed' '' 'cd empty && quartz test'

# quartz lsp, with all messages sent at once
framed '{"id":1,"method":"initialize"}' \
    '{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:a","text":"first;"}}}' \
    '{"method":"textDocument/didChange","params":{"textDocument":{"uri":"untitled:a"},"contentChanges":[{"text":"second;"}]}}' \
    '{"id":2,"method":"shutdown"}' '{"method":"exit"}' > messages
expect 0 '*?first? is not declared*?second? is not declared*"id":2*' '' 'quartz lsp < messages'

# --profile. The loop ends by the clock, so that there are samples on any machine.
cat > busy.qz << 'END'
work() {
  var end = time.clock() + 0.1;
  while (time.clock() < end) for (var i = 0; i < 10000; i++) {}
}
deep(n) { return n == 0 ? work() : deep(n - 1); }
main(args) { deep(num(args[0])); }
END
for tier in --no-jit --jit-threshold=1; do
    expect 0 '' 'profile: * samples*function*work (busy.qz)*main (busy.qz)*line*work (busy.qz:3)*' "quartz $tier --profile busy.qz 0"
    expect 0 '31' '' "quartz $tier --profile-stacks - busy.qz 30 | grep '^main.*work (busy.qz) [0-9]*\$' | grep -o 'deep' | wc -l | xargs"
done
expect 0 '*...;deep (busy.qz);*' '' 'quartz --profile-stacks stacks busy.qz 1000 && cat stacks'
expect 0 '' 'profile: *work*' 'quartz build --strip busy.qz && zircon --profile busy.zirc 0'
expect 2 '' '*would replace the input*' 'quartz --profile-stacks busy.qz busy.qz 0'
expect 4 '' '*out of fuel*profile: *' 'quartz --profile --fuel 1000 busy.qz 0'

# quartz debug
cat > walk.qz << 'END'
import "counter.qz" as counter;
var total = 0;
main() {
  var shared = 1, copied = "c";
  const add = (n) => {
    shared += n;
    return copied;
  };
  for (var i = 0; i < 2; i++) {
    var copied = add(i);
    if (i == 5) {
      print("never");
    }
  }
  print(shared, total, add(0));
}
END
expect 0 '9 10 11 9 10 11 9 15 16' '' "lines 'b 9' c 'd 9' n '' '' '' '' '' '' '' | quartz debug walk.qz | sed -n 's/^in main (walk.qz:\(.*\))/\1/p; s/^breakpoint in.*:\(.*\))/\1/p' | xargs"
expect 0 '*> #0 add (walk.qz:6)   #1 main (walk.qz:10) shared = 1 copied = "c" n = 0 top level:   total = 0' '' "debug walk.qz 'b 6' c w v q"
expect 0 '* 42 7 new' '' "debug walk.qz 'b 7' c 'p shared = 41' 'p total = 7' 'p copied = \"new\"' 'd 7' c"
expect 0 '*in main (walk.qz:10)* 0 *?n? is not declared*' '' "debug walk.qz 'b 7' c out 'p i' 'p n'"
expect 0 '*no code at line 99*is no file*LINE or FILE:LINE*is no command*frames are 0 to 0' '' "debug walk.qz 'b 99' 'b x.qz:1' 'b x' zoom 'f 3'"
echo 'var fiber = Fiber(() => { var local = 3; throw Error("late"); }); fiber.resume();' > late.qz
expect 1 '*uncaught error: late*3' 'late.qz:1:*late*' "lines c 'p local' c | quartz debug late.qz"
echo 'down(n) { return 1 + down(n + 1); } down(0);' > overflow.qz
expect 1 '*stack overflow*true' '*stack overflow*' "lines c 'p n > 1000' c | quartz debug overflow.qz"
expect 3 '' '*bytecode, but source is needed*' 'quartz debug busy.zirc'

[ "$failures" -eq 0 ]
