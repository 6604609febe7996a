#include "odd_grammar.h"

const Role zr_odd_roles[ROLE_COUNT] = {
    {"", "", "l . ! l ."},
    {"nao", "", "; ; ; e"},
    {"is", "", "; ; e"},
    {"nnnnnnnnnao", "", "; e"},
    {"", "", "; core.yield n CallValue:1 Pop l core.yield ? CallValue:1 ; e"},
    {"n", "cna", "; e"},
    [FUNCTION_STATIC] = {"n", "", "; e"},
    [FUNCTION_METHOD] = {"tn", "", "; e"},
    [FUNCTION_OVERRIDE] = {"tn", "", "e"},
    [FUNCTION_INIT] = {"on", "", "GetLocal:0 GetLocal:1 SetProperty:x GetLocal:0 2 SetProperty:y ; e"},
    [FUNCTION_TO_STRING] = {"t", "", "s"},
};

#define RULES(...) \
    (const char *const[]) { __VA_ARGS__, NULL }
#define TICK "GetGlobal:z 1 Add SetGlobal:z"
#define COUNT "GetLocal:$x 1 Add SetLocal:$x"
#define EIGHT(words) words " " words " " words " " words " " words " " words " " words " " words

// NOLINTBEGIN(bugprone-suspicious-missing-comma)
// clang-format off
static const Symbol symbols[] = {
    {'T', RULES(
        "GetLocal:T", "GetLocal:T", "GetLocal:T", "GetLocal:T", "GetLocal:T", "GetLocal:T", "GetLocal:T", "GetGlobal:T",
        "GetGlobal:T", "GetCapture:T", "GetCapture:T", "T Dup SetLocal:T", "GetLocal:T T SetLocal:T", "T ;", "; T",
        "GetLocal:T Dup T SetLocal:T Pop", "? T Swap Pop", "T ? Swap Swap Pop", "T Dup Swap Pop",
        "T T DupPair SetLocal:T Pop SetLocal:T", "T ? DupPair ; Pop Swap Pop Swap Pop",
        "b JumpIfFalse:A T Jump:B A: T B:", "q JumpIfTrue:A T Jump:B A: T B:", "T q JumpIfFalse:A Pop T A:",
        "T q JumpIfFalse:A Pop u A:", "T Dup Print",
        "T 0 SetLocal:$x A: " COUNT " T Swap ; Pop GetLocal:$x k LessThan JumpIfTrue:A",
        "{A T } Jump:B A: SetLocal:? ~ T B:", "{A T q JumpIfFalse:B Throw } A: SetLocal:$w ~ GetLocal:$w B:",
        "T NewCell ; GetCell:v", "T MakeArray:1 ; 0 GetElement", "T ? MakeObject:x,y ; GetProperty:x",
        "NewObject Dup T SetProperty:z ; GetProperty:z", "v1 T q JumpIfFalse:A T A:",
        "v1 T A: T " TICK " q JumpIfTrue:A",
        "GetLocal:T " EIGHT("GetLocal:T 1 GetLocal:n") " ; " EIGHT("Pop Pop Pop"))},
    {'i', RULES(
        "0", "1", "2", "3", "7", "-1", "100", "65536", "2147483647", "-2147483648", "GetLocal:x", "GetLocal:x",
        "GetLocal:y", "GetGlobal:z", "i i Add", "i 1 Add", "i i Subtract", "i i Multiply", "i 5 Modulo", "i Negate",
        "n i BitAnd", "n n BitOr", "i i BitXor", "n BitNot", "i i ShiftLeft", "i i ShiftRight", "i i ShiftUnsigned",
        "a ArrayLength", "core.len s CallValue:1", "core.len m CallValue:1", "math.imul i i CallValue:2",
        "s 0 CallMethod:codeAt:1", "a n CallMethod:indexOf:1", "math.floor n CallValue:1", "i Dup Multiply")},
    {'n', RULES(
        "i", "i", "i", "0.5", "-0", "1e308", "4294967296", "9007199254740992", "NaN", "n n Add", "n n Add",
        "n n Subtract", "n n Multiply", "n n Divide", "n n Modulo", "n Negate", "n Dup Add", "a j GetElement",
        "a j GetElement", "o GetProperty:x", "o GetProperty:y", "o 'x GetElement", "m 1 GetElement", "c GetCell:v",
        "math.abs n CallValue:1", "math.sqrt n CallValue:1", "math.min n n CallValue:2", "math.max n n n CallValue:3",
        "math.trunc n CallValue:1", "math.round n CallValue:1", "math.ceil n CallValue:1",
        "a Dup n CallMethod:push:1 Pop CallMethod:pop:0", "@1 n a o Call:1", "@1 PushFunction:1 n a o CallValue:3",
        "@2 i s Call:2", "@2 PushFunction:2 i CallValue:1", "@3 " EIGHT("GetLocal:n") " n a o Call:3",
        "@5 f n CallValue:1", "@5 f n CallValue:1", "@5 f MakeObject:f n CallMethod:f:1", "@6 n Call:6",
        "@6 PushClass:* n CallMethod:s:1", "@7 t n CallMethod:m:1", "@7 t n CallMethod:m:1", "@7 t n Call:7",
        "@7 t n CallSuper:m:1:1", "@9 o n Call:9", "@8 a PushFunction:8 t CallMethod:reduce:2 Pop n")},
    {'b', RULES(
        "true", "false", "q", "n n LessThan", "i i LessThan", "i i GreaterThan", "n n GreaterThanOrEqual",
        "i i LessThanOrEqual", "i i Equal", "? ? Equal", "? ? NotEqual", "? Dup Equal", "? PushNil Equal",
        "s s LessThan", "s s Equal", "b Not", "b b And", "b b Or", "? PushClass:* Is", "? core.Error Is",
        "math.isNaN n CallValue:1", "core.has o 'z CallValue:2", "g CallMethod:isDone:0")},
    {'s', RULES(
        "'a", "'x", "'word", "'n\xC3\xA9\xE2\x82\xAC\xF0\x9F\x99\x82z", "s 'b Add", "'\xC3\xA9 s Add", "s 0 GetElement",
        "'abc j GetElement", "'< ? Interpolate:2", "n Interpolate:1", "core.type ? CallValue:1",
        "core.chr 65 j Add CallValue:1", "s 0 3 CallMethod:slice:2", "'abc 40 CallMethod:repeat:1",
        "core.str ? CallValue:1")},
    {'a', RULES(
        "1 2 3 MakeArray:3", "n n n MakeArray:3", "i i i u MakeArray:4", "n Dup Dup MakeArray:3",
        "3 NewArray Dup 0 1 SetElement Dup 1 2.5 SetElement Dup 2 3 SetElement", "core.array 4 n CallValue:2",
        "a 0 3 CallMethod:slice:2", "@5 a f CallMethod:map:1", EIGHT("1 GetLocal:n 2 GetLocal:i") " MakeArray:32")},
    {'o', RULES(
        "1 2 MakeObject:x,y", "n n MakeObject:x,y", "n n MakeObject:y,x", "? n n MakeObject:x,y,x",
        "n ? n MakeObject:x,z,y", EIGHT("1 GetLocal:n") " n n MakeObject:a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,x,y",
        "o " EIGHT("Dup GetLocal:n SetProperty:*"), "NewObject Dup 1 SetProperty:y Dup 2 SetProperty:x",
        "NewObject Dup 'x n SetElement Dup n SetProperty:y", "t", "t",
        "NewInstance:0 Dup 1 SetProperty:x Dup 2 SetProperty:y")},
    {'t', RULES(
        "@9 PushClass:* 1 CallValue:1", "@9 PushClass:* n CallValue:1", "@9 PushClass:* ; n CallValue:1",
        "@9 b JumpIfTrue:A PushClass:* Jump:B A: PushClass:* B: n CallValue:1", "@9 t Dup n CallSuper:init:1:1 Pop",
        "@9 n NewInstance:1", "@9 1 NewInstance:2", "NewInstance:0 Dup 1 SetProperty:x Dup 2 SetProperty:y")},
    {'m', RULES("core.Map CallValue:0 Dup 1 2 SetElement", "m Dup ? n SetElement")},
    {'c', RULES(
        "1 NewCell", "n NewCell", "NewEmptyCell Dup n SetCell", "NewEmptyCell q JumpIfTrue:A Dup 1 SetCell A:")},
    {'f', RULES(
        "math.abs", "math.floor", "@6 PushFunction:6", "@6 NewClosure:6", "@5 c n a NewClosure:5",
        "@5 c n a NewClosure:5", "@7 t GetProperty:m", "@7 t GetSuper:m:1", "@2 PushFunction:2")},
    {'g', RULES(
        "core.Fiber math.abs CallValue:1", "@4 core.Fiber PushFunction:4 CallValue:1",
        "@4 core.Fiber PushFunction:4 CallValue:1", "core.Fiber u CallValue:1")},

    // Any value, and one that is seldom what its user needs.
    {'?', RULES("i", "n", "b", "s", "a", "o", "t", "m", "c", "f", "GetLocal:?", "PushNil", "1", "r", "g", "h", "h")},
    {'u', RULES(
        "?", "?", "PushClass:*", "core.Error", "core.yield", "core.len", "NewEmptyCell", "Interpolate:0", "MakeArray:0",
        "core.Error ? CallValue:1", "a GetProperty:push", "g GetProperty:resume", "GetLocal:w", "@9 PushFunction:9",
        "@7 PushFunction:7", "0.5", "-1", "@0 PushFunction:0")},
    // New objects that hold each other, which native code tries not to allocate.
    {'h', RULES(
        "1 NewCell", "1 2 MakeArray:2", "1 2 MakeObject:x,y", "? NewCell", "h NewCell", "h n MakeArray:2",
        "h h MakeObject:x,y", "h Dup MakeArray:2", "h ;", "h NewCell Dup Dup SetCell", "r",
        "h h MakeArray:2 Dup Dup 1 Swap SetElement", "h 1 MakeObject:x,y Dup Dup NewCell SetProperty:y",
        "h NewCell b JumpIfTrue:A Dup h SetCell A:", "b JumpIfTrue:A h Jump:B A: h B:", "h Dup SetLocal:?",
        "h n MakeObject:x,y q JumpIfFalse:A Dup SetGlobal:o A:", "h h MakeArray:2 ; 1 GetElement", "h n h NewClosure:5",
        EIGHT("1 NewCell NewCell NewCell NewCell NewCell") " ; MakeArray:8")},
    // A call that mostly fails.
    {'p', RULES(
        "any.* CallValue:0", "any.* u CallValue:1", "any.* n CallValue:1", "any.* ? ? CallValue:2",
        "any.* s s CallValue:2", "any.* s s u CallValue:3", "a CallMethod:*:0", "a u CallMethod:*:1",
        "@5 a f CallMethod:*:1", "a i ? CallMethod:*:2", "s CallMethod:*:0", "s s CallMethod:*:1", "s i CallMethod:*:1",
        "s ? ? CallMethod:*:2", "? GetProperty:* ? CallValue:1", "u CallValue:0", "u ? CallValue:1",
        "u ? ? CallValue:2", "? ? GetElement", "u u CallMethod:m:1", "? NewArray", "? CallSuper:toString:0:2",
        "? GetSuper:init:1 ? CallValue:1", "? CallSuper:init:0:1", "? ? Is",
        "core.Fiber any.* CallValue:1 ? CallMethod:resume:1", "a any.* CallMethod:*:1")},
    // A range, something to walk, an index, a number of turns, and a condition that seldom holds.
    {'r', RULES(
        "core.range 5 CallValue:1", "core.range k CallValue:1", "core.range 9 0 -2 CallValue:3",
        "core.range 0 2 0.5 CallValue:3", "core.range 2147483644 2147483650 CallValue:2")},
    {'w', RULES("a", "a", "r", "r", "s", "o", "m", "g", "1 2 3 MakeArray:3")},
    {'j', RULES("0", "1", "2", "n 1 BitAnd", "GetLocal:x 3 Modulo", "GetGlobal:z 3 Modulo", "0.5 2 Multiply")},
    {'k', RULES("1", "2", "3", "5", "9")},
    {'q', RULES(
        "GetGlobal:z 7 Modulo 3 Equal", "GetGlobal:z 20 Equal", "GetGlobal:z 16 Modulo 15 GreaterThanOrEqual",
        "GetLocal:x 4 Equal", "GetLocal:x 11 Equal", "GetLocal:x 17 GreaterThan", "false")},

    // A statement, one whose errors are caught, a hot loop, and the end of a function.
    {';', RULES(
        "", "", "", "n SetLocal:n", "n SetLocal:n", "i SetLocal:i", "s SetLocal:s", "a SetLocal:a", "o SetLocal:o",
        "t SetLocal:t", "b SetLocal:b", "c SetLocal:c", "f SetLocal:f", "? SetLocal:?", "n SetGlobal:n",
        "o SetGlobal:o", "a AssignGlobal:a", "f AssignGlobal:f", "n Print", "? Print", ".", "q JumpIfFalse:A . A:",
        "? Pop", "h ; Print", "h ; q JumpIfFalse:A Dup Print A: Pop", "{A p Print } Jump:B A: Print ~ B:",
        "{A p SetLocal:? } Jump:B A: Pop ~ B:", "a j n SetElement", "a j q JumpIfTrue:A n Jump:B A: u B: SetElement",
        "o n SetProperty:x", "o ? SetProperty:z", "o Dup SetProperty:self", "o Dup GetProperty:y n Add SetProperty:y",
        "m ? ? SetElement", "core.remove o 'z CallValue:2 Pop", "a n CallMethod:push:1 Pop", "c n SetCell",
        "c n AssignCell:v", "@4 g ? CallMethod:resume:1 Print", "@8 a PushFunction:2 CallMethod:sort:1 Pop",
        "GetLocal:n GetLocal:n SetLocal:n SetLocal:n", "; ;", "!", "!", "b JumpIfFalse:A ; A:",
        "b JumpIfTrue:A ; Jump:B A: ; B:", "q JumpIfFalse:A ; A:", "q JumpIfTrue:*", "q JumpIfTrue:*",
        "b JumpIfFalse:*", "q JumpIfFalse:A Jump:* ; A:", "q JumpIfFalse:A n Return A:", "q JumpIfFalse:A ? Throw A:",
        "q JumpIfFalse:A GetLocal:? Rethrow A:", "GetGlobal:z 150 Equal JumpIfFalse:A Halt A:", "{* ; }",
        "q JumpIfFalse:A i SetLocal:y A:", "q JumpIfFalse:A w SetLocal:w A:", "q JumpIfFalse:A u SetLocal:y A:",
        "0 SetLocal:$x A: ; " COUNT " GetLocal:$x k Equal JumpIfFalse:A",
        "0 SetLocal:$x A: GetLocal:$x k LessThan JumpIfFalse:B " COUNT " ; ; Jump:A B:",
        "0 SetLocal:$x b JumpIfTrue:B A: ; B: " COUNT " ; GetLocal:$x k LessThan JumpIfTrue:A",
        "0 SetLocal:$x Jump:B D: Pop ~ B: " COUNT " GetLocal:$x k GreaterThan JumpIfTrue:C {D ; n Throw } C:",
        "w SetLocal:$w 0 SetLocal:$y Jump:B A: ; ; B: ForNext:A:$w:?",
        "a SetLocal:$w j SetLocal:$y Jump:B A: ; B: ForNext:A:$w:n",
        "r SetLocal:$w 0 SetLocal:$y A: ForNext:B:$w:$x Jump:C B: ; Jump:A C:",
        "g SetLocal:$w j SetLocal:$y Jump:B A: ; ; B: ForNext:A:$w:?", "w SetLocal:$w j SetLocal:$y ForNext:*:$w:?",
        "w SetLocal:$w j SetLocal:$y ForNext:A:$w:$y ; A: ForNext:B:$w:$w B:")},
    {'!', RULES(
        "{A ; } Jump:B A: Print ~ B:", "{A ; ; } Jump:B A: SetLocal:? ; ~ B:",
        "{A {B ; } Jump:C B: SetLocal:$w ; GetLocal:$w Rethrow } A: Print ~ C:", "v1 ;", "v1 ; ;")},
    {'l', RULES(
        "0 SetLocal:$x A: " COUNT " " TICK " ! ! ! GetLocal:$x # LessThan JumpIfTrue:A",
        "0 SetLocal:$x n A: " COUNT " " TICK " ! n Add ! GetLocal:$x # LessThan JumpIfTrue:A Print",
        "0 SetLocal:$x Jump:B D: Print ~ B: {D GetLocal:$x # GreaterThan JumpIfTrue:C " COUNT " " TICK
        " ; ; ; } Jump:B C:",
        "core.range # CallValue:1 SetLocal:$w 0 SetLocal:$y Jump:B A: " TICK " ! ! B: ForNext:A:$w:$x",
        "v1 0 SetLocal:$x A: " COUNT " ; ; ; n GetLocal:$x # Equal JumpIfFalse:A")},
    {'e', RULES(
        "n Return", "n Return", "n", "? n Return", "n Return ; ?", "v1 b JumpIfTrue:A ? A: n",
        "n q JumpIfTrue:A ? n A:")},
};
// clang-format on
// NOLINTEND(bugprone-suspicious-missing-comma)

const Symbol *zr_odd_symbol(char sign) {
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++)
        if (symbols[i].sign == sign) return &symbols[i];
    return NULL;
}
