// The lexer and the parser.
#include "fixture.h"
#include "quartz/parse/lexer.h"
#include "quartz/parse/parser.h"

static Atoms atoms;

static Tokens lex(const char *text, const Source **source) {
    *source = qz_decode_source(&arena, main_file(text), &diagnostics);
    atoms = (Atoms){.arena = &arena};
    return qz_lex(&arena, &atoms, *source, &diagnostics);
}

static Text spanned(const Source *source, Span span) {
    return (Text){source->text.bytes + span.start, span.end - span.start};
}

static Text dump(Stage stage, const char *source) {
    TextBuilder out = {.arena = &arena};
    qz_dump(&out, stage, main_file(source), &(CompileOptions){0}, &diagnostics);
    return zr_built_text(&out);
}

static void test_every_spelling_is_one_token(void) {
    const Source *source;
    for (unsigned kind = 0; kind < TOKEN_KIND_COUNT; kind++) {
        if (!is_keyword(kind) && !is_punctuation(kind)) continue;
        Tokens lexed = lex(token_spelling(kind), &source);
        CHECK(lexed.tokens.count == 2 && lexed.tokens.items[0].kind == kind);
    }
}

static void test_tokens(void) {
    CHECK_TEXT(dump(STAGE_TOKENS, "größe>>>=0x1F\n\"a${{}}\\u{E9}\" is"), "   1:1   name größe\n"
                                                                          "   1:6   mark >>>=\n"
                                                                          "   1:10  number 31\n"
                                                                          "   2:1   string head \"a\"\n"
                                                                          "   2:5   mark {\n"
                                                                          "   2:6   mark }\n"
                                                                          "   2:7   string tail \"é\"\n"
                                                                          "   2:16  keyword is\n"
                                                                          "   2:18  end\n");
    const Source *source;
    Tokens lexed = lex("#!quartz\nf(/* one */ [2]) // caf\xE9", &source);
    CHECK(diagnostics.error_count == 0 && lexed.comments.count == 3);
    CHECK_TEXT(spanned(source, lexed.comments.items[1]), "/* one */");
    CHECK(lexed.tokens.items[1].closer == 5 && lexed.tokens.items[2].closer == 4);

    lex("'caf\xE9 cr\xE8me'", &source);
    CHECK(diagnostics.error_count == 1 && error_says("0xE9 is not valid UTF-8"));
}

static void test_tree(void) {
    CHECK_TEXT(dump(STAGE_AST, "a = -b.c(1) + 2 * 3 < 4 && d;"), "   1:1   block\n"
                                                                 "   1:1     evaluate\n"
                                                                 "   1:1       assign\n"
                                                                 "   1:1         name a\n"
                                                                 "   1:3         operation =\n"
                                                                 "   1:5           logical &&\n"
                                                                 "   1:5             binary\n"
                                                                 "   1:5               unary -\n"
                                                                 "   1:6                 postfix\n"
                                                                 "   1:6                   name b\n"
                                                                 "   1:8                   member c\n"
                                                                 "   1:9                   call\n"
                                                                 "   1:10                    number 1\n"
                                                                 "   1:13              operation +\n"
                                                                 "   1:15                binary\n"
                                                                 "   1:15                  number 2\n"
                                                                 "   1:17                  operation *\n"
                                                                 "   1:19                    number 3\n"
                                                                 "   1:21              operation <\n"
                                                                 "   1:23                number 4\n"
                                                                 "   1:28            name d\n");
}

static void test_recovery_keeps_what_follows(void) {
    const Source *source;
    Tokens lexed = lex("var a = (1 +;\nexport f(x) { return x; }", &source);
    const Node *tree = qz_parse(&arena, source, &lexed, &diagnostics);
    CHECK(diagnostics.error_count == 1 && count_nodes(block_statements(tree)) == 2);
    const Node *function = last_node(block_statements(tree));
    CHECK(function->kind == NODE_FUNCTION && function->is_exported);
    CHECK_TEXT(spanned(source, function->span), "export f(x) { return x; }");
}

// A large file is parsed in pieces, and no piece may end inside a statement.
static void test_pieces(void) {
    const char *lines =
        "if (x) x(#);\nelse { }\ntry { }\ncatch (e) { }\nfinally { }\nx = {}\n.y;\nfor (;\nx;\nx++) { }\n";
    CHECK(compile(repeated("var x;\n", lines, 1000, "")) != NULL);
    CHECK(!compile(repeated("var x;\n", "x = {}\n", 3000, "x;")) && diagnostics.error_count == 3000);
}

static const char sample[] =
    "import \"host:game\" as game;\n"
    "export class A extends game.B { init(x, y = () => x) { super.init(x); } static s() { return A(1); } }\n"
    "export var total = 0, list = [1, {a: 'b', \"c\": nil}];\n"
    "main(args) {\n"
    "  for (var i = 0; i < 3; i++) if (i == 1) continue; else if (!true) break; else list[i] += i;\n"
    "  for (x in args) { const f = (a, b) => { total--; return a ?? b ? ~x : \"${x}-${f}\"; }; }\n"
    "  switch (total) { case 1, 2: inner(); inner() { return args; } default: while (false) ; }\n"
    "  try { throw math.pi; } catch (e) { print(e is A); } finally { return; }\n"
    "}\n";

// As in an editor: the text ends anywhere, or lacks a piece. Whatever compiles all the same must verify.
static void test_damaged_sources(void) {
    CHECK(compile(sample) != NULL);
    bool is_consistent = true;
    for (int cut = 0; cut < (int)sizeof sample - 1; cut++) {
        for (int size = 1; size <= 1024; size *= 4) {
            const char *rest = sample + MIN(cut + size, (int)sizeof sample - 1);
            const Module *module = compile(zr_text_format(&arena, "%.*s%s", cut, sample, rest).bytes);
            is_consistent &= (module == NULL) == (diagnostics.error_count > 0);
            zr_arena_free(&arena);
        }
    }
    CHECK(is_consistent);
}

// The accessors rely on this, and a parser in panic mode is the likeliest to leave a child out.
static void test_damaged_trees_are_well_formed(void) {
    bool are_well_formed = true;
    const Source *source;
    for (int cut = 0; cut < (int)sizeof sample - 1; cut++) {
        Tokens lexed = lex(zr_text_format(&arena, "%.*s", cut, sample).bytes, &source);
        are_well_formed &= qz_is_well_formed(qz_parse(&arena, source, &lexed, &diagnostics));
    }
    CHECK(are_well_formed);

    Tokens lexed = lex("while (a) b();", &source);
    Node *tree = qz_parse(&arena, source, &lexed, &diagnostics);
    while_condition(block_statements(tree))->next = NULL;
    CHECK(!qz_is_well_formed(tree));
}

static void tests(void *context) {
    (void)context;
    test_every_spelling_is_one_token();
    test_tokens();
    test_tree();
    test_recovery_keeps_what_follows();
    test_pieces();
    test_damaged_sources();
    test_damaged_trees_are_well_formed();
}

int main(void) { return run_tests(tests); }
