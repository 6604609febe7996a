// The formatter's style, case by case. tests/generator/format_test.c has what it promises of any input.
#include "check.h"
#include "tools/format/format.h"

#define A "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"
#define B "bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb"
#define TENS "1000000000, 1000000000, 1000000000, 1000000000,"

// clang-format off
static const struct {
    const char *written, *formatted;
} cases[] = {
    {"", ""},
    {"\xEF\xBB\xBF" "f( 1 ,[ ],{a:- -1,} ) ;;\r\n\r\n\r\ng( )[ i ].x++;", "f(1, [], {a: - -1});\n\ng()[i].x++;\n"},
    {"var a;f(x=1){\n\nreturn;\n\n}g(){}", "var a;\n\nf(x = 1) {\n  return;\n}\n\ng() {}\n"},
    {"export class A extends m.B{static n(){}}", "export class A extends m.B {\n  static n() {}\n}\n"},
    {"if(a)b();else if(c){}else{d();}", "if (a) b();\nelse if (c) {} else {\n  d();\n}\n"},
    {"for(;;);for(var i=0;i<n;i++)for(x in y)f();", "for (;;);\nfor (var i = 0; i < n; i++) for (x in y) f();\n"},
    {"switch(x){case 1,2,:f();default:{}}", "switch (x) {\n  case 1, 2:\n    f();\n  default: {}\n}\n"},
    {"try{f();}catch(e){g();}finally{}", "try {\n  f();\n} catch (e) {\n  g();\n} finally {}\n"},
    {"f(\"${a+b}\n  c\",'d');", "f(\"${a+b}\n  c\", 'd');\n"},

    // Wrapping
    {"f(" A ", " B ", ééééééééééé,1);", "f(\n  " A ",\n  " B ",\n  ééééééééééé,\n  1,\n);\n"},
    {"f(" A ", " B ", ééééééééé,1);", "f(" A ", " B ", ééééééééé, 1);\n"},
    {"x=[" TENS TENS TENS "];", "x = [\n  " TENS " " TENS "\n  " TENS "\n];\n"},
    {"x=[\n1,0,\n0,1];y=[1,\n2];", "x = [\n  1, 0,\n  0, 1,\n];\ny = [1, 2];\n"},
    {"x=" A "*" B "+" A ";", "x =\n  " A " * " B " +\n  " A ";\n"},
    {"if(" A "&&" B "&&" A "){}", "if (\n  " A " &&\n  " B " &&\n  " A "\n) {}\n"},
    {"x=" A "?" B ":" A ";", "x = " A "\n  ? " B "\n  : " A ";\n"},
    {"f(1,x=>{g();});", "f(1, x => {\n  g();\n});\n"},
    {"items.map(x=>" A ").map(x=>" B ");", "items\n  .map(x => " A ")\n  .map(x => " B ");\n"},

    // Comments
    {"#!quartz\nif(a)b();//c  \n\n\n//d", "#!quartz\nif (a) b(); //c\n\n//d\n"},
    {"f(/*a*/1/*b*/);", "f(/*a*/ 1 /*b*/);\n"},
    {"x=[1,//a\n2//b\n];", "x = [\n  1, //a\n  2, //b\n];\n"},
    {"f(){\n//a\n}", "f() {\n  //a\n}\n"},
    {"f(" A ", " B "); // " A, "f(" A ", " B "); // " A "\n"},
};
// clang-format on

int main(void) {
    Arena arena = zr_arena(zr_system_allocator());
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Diagnostics diagnostics = {.arena = &arena};
        Text formatted;
        SourceFile file = {.path = TEXT("a.qz"), .bytes = text_of(cases[i].written)};
        if (CHECK(qz_format(&arena, file, &diagnostics, &formatted))) CHECK_TEXT(formatted, cases[i].formatted);
    }
    zr_arena_free(&arena);
    return finish_checks();
}
