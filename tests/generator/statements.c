// The rules for statements and for the program as a whole. A line that ends in `{` opens a block, and one that starts
// with `}` closes it; every other line is whole statements.
#include "grammar.h"

enum { JUMPS = BREAK | RETURN | YIELD };

const Place zr_places[] = {
    {"loop", BREAK, 0, 1},
    {"walk", BREAK, 0, 12},
    {"try", THROW, 0, 1},
    {"routine", RETURN, 0, 1},
    {"recursion", RETURN, 0, 8},
    {"fiber", YIELD | RETURN, BREAK, 1},
    {"callback", 0, BREAK | RETURN | LOOPS, 12},
    {"closure", RETURN, JUMPS | LOOPS | CALLS | THROW, 1},
    {"method", RETURN, LOOPS | CALLS | METHODS, 1},
    {0},
};

static const Rule statements[] = {
    {10, 0, "mix(@number);\n"},
    {4, 0, "mix(@int);\n"},
    {2, 0, "mixText(@any);\n"},
    {1, 0, "if @late print(@any, hash);\n"},
    {8, 0, "@change"},

    {5, 0, "var @let:int = @int;\n"},
    {4, 0, "var @let:number = @number;\n"},
    {1, 0, "var @let:bool = @bool;\n"},
    {1, 0, "var @let:string = clip(@string);\n"},
    {2, 0, "var @let:array = @array;\n"},
    {2, 0, "var @let:object = @object;\n"},
    {2, 0, "var @let:object = {x: @number, y: @number};\nif @late @var:object = @1;\n"},
    {2, 0, "var @let:shape = @shape;\n"},
    {2, 0, "var @let:function = @function;\n"},
    {1, 0, "var @let:any = @any;\n"},
    {2, BLOCKS, "var @let:function = @new:number => {\n@in:closure@body};\n"},
    {1, BLOCKS, "@new:local(@new:number) {\n@in:closure@body}\nvar @let:function = @1;\n"},

    {4, BLOCKS, "if (@bool) {\n@block}\n"},
    {3, BLOCKS, "if (@bool) {\n@block} else {\n@block}\n"},
    {2, BLOCKS, "if @late {\n@block}\n"},
    {2, BLOCKS, "switch (@int [[& %]] 7) {\ncase 0, 5: {\n@block}\ncase 1: {\n@block}\ndefault: {\n@block}\n}\n"},
    {1, BLOCKS, "switch (@any) {\ncase nil, \"a\", 0: {\n@block}\ncase @any: {\nif (@bool) break;\n@block}\n}\n"},
    {6, BLOCKS | LOOPS, "@loop"},
    {3, BLOCKS, "try {\n@attempt} catch (error) {\nreport(error);\n@block}\n"},
    {2, BLOCKS, "try {\n@block} finally {\n@block}\n"},
    {1, BLOCKS, "try {\n@attempt} catch (error) {\nreport(error);\n} finally {\n@block}\n"},

    {3, BREAK, "if (@late && @bool) break;\n"},
    {2, BREAK, "if (@late || @bool && @bool) continue;\n"},
    {2, RETURN, "if (@bool) return @number;\n"},
    {8, YIELD, "mix([[yield relay]](@number) ?? 0);\n"},
    {4, THROW, "mix(@risk);\n"},
    {1, THROW, "assert(!@late, @string);\n"},
    {2, THROW, "if @late throw [[Error Problem str]](@string);\n"},
    {0},
};

static const Rule changes[] = {
    {10, 0, "@var:int = @stored_int;\n"},
    {3, 0, "@var:int [[+= -= ^= |= &= >>= <<= >>>=]] @int;\n"},
    {2, 0, "@var:int[[++ --]];\n"},
    {6, 0, "@var:number = @stored_number;\n"},
    {3, 0, "@var:number [[+= -= *= /=]] @number;\n"},
    {1, 0, "if @late @var:[[int number]] = @edge;\n"},
    {1, 0, "{ const old = @var:int; @1 = @var:int; @2 = old; }\n"},
    {1, 0, "@var:bool = @bool;\n"},
    {2, 0, "@var:string = clip(@string);\n"},
    {1, 0, "if (len(@var:string) < 60) @1 += clip(@string);\n"},
    {1, 0, "@var:any = [[nil true 1 0.5 \"a\"]];\n"},
    {1, 0, "@var:any = @bool ? @number : clip(@string);\n"},
    {4, 0, "@var:array[@index % len(@1)] [[= = += -=]] @stored_number;\n"},
    {1, 0, "fixed[@int & 7] = @stored_int;\n"},
    {3, 0, "if (len(@var:array) < 24) @1.push(@number);\n"},
    {2, 0, "if (len(@var:array) > 1) mix(@1.pop());\n"},
    {1, 0, "if (len(@var:array) > 1) @1.insert(0, @1.removeAt(1));\n"},
    {1, 0, "if @late { @var:array.clear(); @1.push(@simple_number); }\n"},
    {1, 0, "@var:array.sort((a, b) => (a | 0) - (b | 0)).reverse();\n"},
    {5, 0, "@var:[[object shape]].[[x y]] [[= = += -=]] @stored_number;\n"},
    {1, 0, "@holder.y++;\n"},
    {2, 0, "if (@bool) @holder.z = @number;\n"},
    {1, 0, "if @late remove(@holder, \"z\");\n"},
    {1, 0,
     "{ const o = @holder; o.p = @any; o.q = [1]; o.r = 3; o.s = @int; o.t = 5; o.z = @number; mixText(o.q); }\n"},
    {1, 0, "@var:object.link = @object;\n"},
    {1, 0, "if @late @var:shape.measure = (n = 2) => n + 1;\n"},
    {2, 0, "@var:table[@key] = @number;\n"},
    {1, 0, "remove(@var:table, @key);\n"},
    {1, 0, "@var:array = @array;\n"},
    {2, 0, "@var:object = @object;\n"},
    {2, 0, "@var:shape = @shape;\n"},
    {2, 0, "@var:function = @function;\n"},
    {0},
};

static const Rule loops[] = {
    {6, 0, "for (var @new:count = 0; @1 < @turns; @1++) {\n@in:loop@block}\n"},
    {1, 0, "for (var @new:count = @turns; @1 >= 0; @1 -= [[1 2]]) {\n@in:loop@block}\n"},
    {3, 0, "for (@new:count in range(@turns)) {\n@in:loop@block}\n"},
    {1, 0, "for (@new:int in range(2147483645, 2147483645 + @turns)) {\n@in:loop@block}\n"},
    {1, 0, "for (@new:number in range(0.5, -@turns, -1.25)) {\n@in:loop@block}\n"},
    {1, 0, "var @new:count = 0;\nwhile ((@1 += 1) < @turns && !@late) {\n@in:loop@block}\n"},
    {3, 0, "for (var @new:count = 0; @1 < len(@var:array); @1++) {\n@in:walk var @new:number = @2[@1];\n@block}\n"},
    {2, 0,
     "const @new:count = len(@var:array);\nfor (var @new:count = [[0 1]]; @3 < @1; @3 += [[1 1 3]]) mix(@2[@3]);\n"},
    {1, 0, "for (var @new:count = 1; @1 <= [[7 8 20]]; @1++) { mix(fixed[@1 - 1]); if (@1 == 8) break; }\n"},
    {2, THROW,
     "const @new:int = @late ? @edge : @int & 3;\nfor (var @new:count = 0; @2 < [[4 5 9]]; @2++) mix(fixed[@2 + "
     "@1]);\n"},
    {2, 0, "for (@new:number in @array) {\n@in:walk@block}\n"},
    {1, 0, "for (@new:string in clip(@string)) {\n@in:walk@block}\n"},
    {1, 0, "for (key in @var:table) { mix(@1[key]); if (@var:bool) remove(@1, \"k3\"); }\n"},
    {1, 0, "for (key in @object) mixText(key);\n"},
    {1, 0, "@array.forEach(@new:number => {\n@in:callback@block});\n"},
    {1, 0, "const @new:fiber = Fiber(() => {\n@generator});\nfor (@new:number in @1) {\n@in:walk@block}\n"},
    {1, 0, "const @new:fiber = Fiber(() => {\n@generator});\nwhile (!@1.isDone()) mix(@1.resume(@simple_number));\n"},
    {0},
};

// A routine takes a count, a number and an object, and gives a number.
static const Rule routines[] = {
    {4, 0, "@let:routine(@new:count, @new:number, @new:object) {\n@in:routine@block@body}\n"},
    {2, 0, "@let:routine(@new:count, @new:int, @new:object) {\n@in:routine return @number;\n}\n"},
    {1, 0, "@let:routine(@new:count, @new:number, @new:object, @new:array = [@2, 1]) {\n@in:routine@body}\n"},
    {1, 0,
     "@let:routine(@new:count, @new:number, @new:object, @new:count = 7) {\n@in:recursion@block "
     "return @5 <= 0 ? @number : @number [[+ - ^]] @1(@2, @number, @object, @5 - 1);\n}\n"},
    {1, 0,
     "@let:routine(@new:count, @new:int, @new:object, @new:count = 3) {\n@in:recursion "
     "return @5 <= 0 ? @number : @1(@2, @int, @4, @5 - 1) + @1(@2, @3 + 1, @object, @5 - 2);\n}\n"},
    {0},
};

// The hot loops: at the top level or in a function, with or without a handler.
static const Rule phases[] = {
    {12, 0, "@new:phase() {\n@in:routine@locals}\nprint(@1(), hash);\n"},
    {6, 0, "@hot_loop print(hash);\n"},
    {3, 0, "try {\n@in:try@hot_loop} catch (error) {\nreport(error);\n}\n"},
    {1, 0, "@in:try@hot_loop"},
    {0},
};

static const char locals[] = "var @new:int = @simple_int;\n"
                             "var @new:int = @simple_int;\n"
                             "var @new:number = @simple_number;\n"
                             "var @new:array = [@simple_int, @simple_int, 3, 4];\n"
                             "var @new:object = {x: @simple_number, y: 1};\n"
                             "@hot_loop "
                             "return [@1, @2, @3, @4, @5.x];\n";

static const Rule hot_loops[] = {
    {4, 0, "for (var @new:count = 0; @1 < @turns; @1++) {\n@in:loop tick(@1);\n@block@block}\n"},
    {1, 0,
     "for (@new:count in range(@turns)) {\n@in:loop tick(@1);\nif (@1 % 4 == 0) print(@1, hash);\n@block@block}\n"},
    {2, 0,
     "for (@new:count in range(@turns)) {\n@in:loop tick(@1);\ntry {\n@attempt} catch (error) "
     "{\nreport(error);\n}\n}\n"},
    {0},
};

static const char helpers[] =
    "var hash = 0;\n"
    "var reports = 0;\n"
    "mix(n) { hash = math.imul(hash ^ n, 16777619) + (n * 1048576 ^ n / 4294967296) + (1 / n < 0 ? 1 : n == n ? 2 : 3) "
    "| 0; }\n"
    "mixText(value) { const s = str(value); mix(len(s)); if (s != \"\") mix(s.codeAt(0) * 31 + s.codeAt(len(s) - 1)); "
    "}\n"
    "report(e) { if ((reports += 1) > 6) mix(reports); else print(e is Error ? e.message + \"\\n\" + e.trace : e); }\n"
    "tame(n) { return math.abs(n) < 1e17 ? n : 1.5; }\n"
    "clip(s) { return len(s) > 12 ? s.slice(-8) : s; }\n"
    "relay(n) { return yield(n); }\n"
    "class Problem extends Error {}\n"
    "const fixed = [3, 1, 4, 1, 5, 9, 2, 6];\n"
    "const origin = {x: 0, y: 0};\n"
    "const crowd = [Base(1, 2), Derived(3, 4), Stranger(5, 6), Leaf(0.5, 8), {x: 1, y: 2, measure: (n = 0) => n, "
    "grow: (n = 0) => -n, shifted: n => n, plus: other => Base(0, 0)}];\n";

static const char classes[] = "class Base {\n"
                              "init(x, y) { this.x = x; this.y = y; }\n"
                              "static of(x) { return Base(x, 0); }\n"
                              "plus(other) { return Base(this.x + other.x, this.y - other.y); }\n"
                              "shifted(n) { return this.x + n; }\n"
                              "grow(by = 1) { this.x = tame(this.x + by); return this.x; }\n"
                              "@measure}\n"
                              "class Derived extends Base {\n"
                              "init(x, y) { super.init(x, y); this.z = 1; }\n"
                              "grow(by = 2) { return super.grow(by) + super.measure(by); }\n"
                              "@measure}\n"
                              "class Leaf extends Derived {}\n"
                              "class Stranger {\n"
                              "init(x, y) { this.y = y; this.x = x; }\n"
                              "plus(other) { return this; }\n"
                              "shifted(n) { return n - this.y; }\n"
                              "grow(by = 0.5) { return by; }\n"
                              "@measure}\n";

// There is a variable of every kind from the start, so that `@var` always finds one.
static const char program[] = "@helpers "
                              "var @new:int = [[0 1 7 2147483000]];\n"
                              "var @new:number = [[0 1 0.5]];\n"
                              "var @new:bool = true;\n"
                              "var @new:string = \"[[abc añb]]\";\n"
                              "var @new:array = [1, 2, [[3 3.5]], 4];\n"
                              "var @new:object = {x: 1, y: 2};\n"
                              "var @new:shape = [[Base Derived]](1, 2);\n"
                              "var @new:any = [[nil 1]];\n"
                              "const @new:table = [[{} Map()]];\n"
                              "var @new:function = n => n + 1;\n"
                              "var @new:count = 0;\n"
                              "tick(count) { @11 = count; }\n"
                              "@new:routine(count, n, o) { return n + o.x; }\n"
                              "@classes@routine@routine@routine@phase@phase "
                              "print(@1, @2, @3, @4, @5, keys(@6), @6.x, @6.y, @7.x, @7.y, @8, @9, fixed, hash);\n";

#define ONLY(text) RULES({1, 0, text})

const Symbol zr_statement_symbols[] = {
    {"statement", SYMBOL_STATEMENT, statements},
    {"block", SYMBOL_PLAIN,
     RULES({3, 0, "@statement"}, {4, 0, "@statement@statement"}, {2, 0, "@statement@statement@statement@change"})},
    {"change", SYMBOL_PLAIN, changes},
    {"loop", SYMBOL_PLAIN, loops},
    {"body", SYMBOL_PLAIN,
     RULES({2, 0, "@statement return @number;\n"}, {1, 0, "@statement@statement return @int;\n"})},
    {"attempt", SYMBOL_PLAIN, ONLY("@in:try@statement@block")},
    {"generator", SYMBOL_PLAIN, ONLY("@in:fiber@loop yield(@number);\n@body")},
    {"measure", SYMBOL_PLAIN, ONLY("measure(@new:number = 1) {\n@in:method var @new:shape = this;\n@body}\n")},
    {"routine", SYMBOL_PLAIN, routines},
    {"phase", SYMBOL_PLAIN, phases},
    {"hot_loop", SYMBOL_PLAIN, hot_loops},
    {"locals", SYMBOL_PLAIN, ONLY(locals)},
    {"helpers", SYMBOL_PLAIN, ONLY(helpers)},
    {"classes", SYMBOL_PLAIN, ONLY(classes)},
    {"program", SYMBOL_PLAIN, ONLY(program)},
    {0},
};
