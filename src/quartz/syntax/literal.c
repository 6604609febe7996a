#include "quartz/syntax/literal.h"

#include "base/number/number.h"
#include "base/text/quote.h"

#include <math.h>

void qz_append_literal(TextBuilder *out, Literal literal) {
    char buffer[NUMBER_TEXT_SIZE];
    switch (literal.kind) {
    case LITERAL_NIL: zr_append(out, TEXT("nil")); break;
    case LITERAL_BOOLEAN: zr_append(out, literal.boolean ? TEXT("true") : TEXT("false")); break;
    case LITERAL_NUMBER: zr_append(out, zr_number_text(literal.number, buffer)); break;
    case LITERAL_STRING: zr_append(out, literal.string->text); break;
    }
}

void qz_dump_literal(TextBuilder *out, Literal literal) {
    if (literal.kind == LITERAL_STRING)
        zr_print_quoted(out, literal.string->text, '"');
    else if (literal.kind == LITERAL_NUMBER && literal.number == 0 && signbit(literal.number))
        zr_append(out, TEXT("-0"));
    else
        qz_append_literal(out, literal);
}
