// The layouts `v1` and `v1-classes`. Their files must run on a machine that was built from the layout's specification
// alone, so each construct is either spelt in the instructions given there, or refused by name.
//
// This happens while lowering, so what is refused does not depend on what the passes could have removed.
#include "quartz/lower/builder.h"

enum { LONGEST_UNROLLED_ARRAY = 1024 };

// One construct often needs several instructions that are missing, so a line is reported once.
void qz_report_unsupported(Lowering *lowering, const Node *where, const char *construct) {
    const Source *source = lowering->function.origin->unit->source;
    Span span = where ? where->span : (Span){lowering->offset, lowering->offset + 1};
    uint32_t line = zr_source_locate(source, span.start).line;
    if (line == lowering->refused_line) return;
    lowering->refused_line = line;
    qz_report_beyond_layout(lowering->pool, source, span, construct);
}

// ---- Single instructions

static const char *construct_of(const Lowering *lowering, Opcode opcode, uint32_t operand) {
    const Module *module = lowering->pool->module;
    switch (opcode) {
    case OP_PUSH_IMPORT: {
        ModuleImport import = module->imports.items[operand];
        Text owner = module->constants.items[import.module].string,
             name = module->constants.items[import.member].string;
        if (text_equals(owner, TEXT("core")))
            return zr_text_format(lowering->arena, "this use of `%s`", name.bytes).bytes;
        return zr_text_format(lowering->arena, "`%s.%s`", owner.bytes, name.bytes).bytes;
    }
    case OP_PUSH_FUNCTION: return "a function as a value";
    case OP_PUSH_CLASS: return lowering->layout == LAYOUT_V1 ? "a class" : "a class as a value";
    case OP_NEW_CLOSURE: return "an arrow function or a closure";
    case OP_GET_CAPTURE: return "a closure, which uses a variable of the enclosing function";
    case OP_CALL_VALUE: return "a call of a function value";
    case OP_CALL_METHOD: return "a method call";
    case OP_NEW_INSTANCE: return "an instance of a class";
    case OP_CALL_SUPER:
    case OP_GET_SUPER: return "this use of `super`";
    case OP_NEW_OBJECT:
    case OP_MAKE_OBJECT: return "an object literal";
    case OP_INTERPOLATE: return "string interpolation";
    case OP_IS: return "`is`";
    default: return "a bitwise operator";
    }
}

// The two operands are needed twice. `a <= b` is `a < b` or `a == b`, because `!(a > b)` would hold for NaN.
static void use_pair_twice(Lowering *lowering, Opcode opcode) {
    uint32_t live_count = lowering->live.count, right = qz_store_temporary(lowering),
             left = qz_store_temporary(lowering);
    add_get(lowering, left);
    add_get(lowering, right);
    if (opcode != OP_DUP_PAIR) add_op(lowering, opcode == OP_LESS_EQUAL ? OP_LESS : OP_GREATER);
    add_get(lowering, left);
    add_get(lowering, right);
    if (opcode != OP_DUP_PAIR) {
        add_op(lowering, OP_EQUAL);
        add_op(lowering, OP_OR);
    }
    qz_end_variables(lowering, live_count);
}

// Reading the global first gives the error for an assignment that comes before the declaration.
static void assign_global(Lowering *lowering, uint32_t index) {
    if (!qz_is_initialised(lowering->pool->program->globals.items[index], lowering->function.origin)) {
        qz_add_instruction(lowering, NULL, OP_GET_GLOBAL, index);
        add_op(lowering, OP_POP);
    }
    qz_add_instruction(lowering, NULL, OP_SET_GLOBAL, index);
}

bool qz_legalise(Lowering *lowering, Opcode opcode, uint32_t operand) {
    switch (opcode) {
    case OP_LESS_EQUAL: // `v1` has bytes for these two, but its specification does not
    case OP_GREATER_EQUAL:
    case OP_DUP_PAIR: use_pair_twice(lowering, opcode); return true;
    case OP_NOT_EQUAL:
        add_op(lowering, OP_EQUAL);
        add_op(lowering, OP_NOT);
        return true;
    case OP_ASSIGN_GLOBAL: assign_global(lowering, operand); return true;
    case OP_NEW_CELL:
    case OP_NEW_EMPTY_CELL:
    case OP_GET_CELL:
    case OP_SET_CELL:
    case OP_ASSIGN_CELL: return true; // the closure that needs the cell is refused
    default:
        if (zr_opcodes[opcode].bytes[lowering->layout] != ABSENT) return false;
        qz_report_unsupported(lowering, NULL, construct_of(lowering, opcode, operand));
        return true;
    }
}

// ---- Containers

void qz_lower_literal_by_stores(Lowering *lowering, const Node *literal) {
    bool is_array = literal->kind == NODE_ARRAY;
    if (is_array) qz_add_number(lowering, child_count(literal));
    qz_add_instruction(lowering, literal, is_array ? OP_NEW_ARRAY : OP_NEW_OBJECT, 0);
    uint32_t index = 0;
    FOR_EACH_CHILD(item, literal) {
        add_op(lowering, OP_DUP);
        if (is_array) qz_add_number(lowering, index++);
        qz_lower_value(lowering, item);
        if (is_array)
            qz_add_instruction(lowering, item, OP_SET_ELEMENT, 0);
        else
            qz_add_instruction(lowering, item, OP_SET_PROPERTY, qz_pool_string(lowering->pool, item->atom));
    }
}

// A loop whose variable `turn` counts from 0.
typedef struct {
    LoopBlocks loop;
    uint32_t counter;
} CountedLoop;

static CountedLoop begin_counted_loop(Lowering *lowering, const Node *where) {
    qz_add_number(lowering, 0);
    uint32_t counter = qz_store_temporary(lowering);
    return (CountedLoop){qz_begin_loop(lowering, where), counter};
}

// Adds the step, and starts the test.
static void step_counted_loop(Lowering *lowering, const CountedLoop *count) {
    add_get(lowering, count->counter);
    qz_add_number(lowering, 1);
    add_op(lowering, OP_ADD);
    add_set(lowering, count->counter);
    qz_start_block(lowering, count->loop.test);
}

static void end_counted_loop(Lowering *lowering, const CountedLoop *count, Opcode comparison) {
    add_op(lowering, comparison);
    qz_end_block(lowering, NULL, OP_JUMP_IF_TRUE, count->loop.body, count->loop.done);
    qz_start_block(lowering, count->loop.done);
}

static void end_loop_over_array(Lowering *lowering, const CountedLoop *count, uint32_t array) {
    step_counted_loop(lowering, count);
    add_get(lowering, count->counter);
    add_get(lowering, array);
    add_op(lowering, OP_ARRAY_LENGTH);
    end_counted_loop(lowering, count, OP_LESS);
}

static void lower_new_array(Lowering *lowering, const Node *name, const Node *size) {
    qz_lower_value(lowering, size);
    if (!size->next) {
        qz_add_instruction(lowering, name, OP_NEW_ARRAY, 0);
        return;
    }
    qz_lower_value(lowering, size->next);
    uint32_t fill = qz_store_temporary(lowering);
    qz_add_instruction(lowering, name, OP_NEW_ARRAY, 0);
    uint32_t array = qz_store_temporary(lowering);
    CountedLoop count = begin_counted_loop(lowering, name);
    add_get(lowering, array);
    add_get(lowering, count.counter);
    add_get(lowering, fill);
    add_op(lowering, OP_SET_ELEMENT);
    end_loop_over_array(lowering, &count, array);
    add_get(lowering, array);
}

// `v1-classes` makes an array only from its elements.
static void lower_unrolled_array(Lowering *lowering, const Node *name, const Node *size) {
    if (size->kind != NODE_NUMBER || size->number > LONGEST_UNROLLED_ARRAY || size->number != (uint32_t)size->number) {
        qz_report_unsupported(lowering, name,
                              zr_text_format(lowering->arena,
                                             "`array(n)`, unless n is written as a whole number up to %d",
                                             LONGEST_UNROLLED_ARRAY)
                                  .bytes);
        return;
    }
    if (size->next)
        qz_lower_value(lowering, size->next);
    else
        qz_add_nil(lowering);
    uint32_t fill = qz_store_temporary(lowering), count = (uint32_t)size->number;
    for (uint32_t i = 0; i < count; i++) add_get(lowering, fill);
    qz_add_instruction(lowering, name, OP_MAKE_ARRAY, count);
}

// ---- Calls

static bool is_builtin(const Node *node, const char *name) {
    const Symbol *symbol = node->kind == NODE_NAME ? node->symbol : NULL;
    return symbol && symbol->kind == SYMBOL_EXTERNAL && text_equals(symbol->name->text, text_of(name));
}

static void lower_print(Lowering *lowering, const Node *name) {
    uint32_t count = qz_lower_children(lowering, name->next);
    if (count > 1) qz_report_unsupported(lowering, name, "`print` with several arguments");
    if (!count) qz_add_literal(lowering, name, string_literal(qz_intern(&lowering->pool->program->atoms, TEXT(""))));
    qz_add_instruction(lowering, name, OP_PRINT, 0);
    qz_add_nil(lowering);
}

static bool lower_builtin(Lowering *lowering, const Node *name) {
    uint32_t live_count = lowering->live.count;
    if (is_builtin(name, "print")) {
        lower_print(lowering, name);
    } else if (is_builtin(name, "len")) {
        qz_lower_children(lowering, name->next);
        qz_add_instruction(lowering, name, OP_ARRAY_LENGTH, 0);
    } else if (is_builtin(name, "array")) {
        (lowering->layout == LAYOUT_V1 ? lower_new_array : lower_unrolled_array)(lowering, name, name->next->first);
    } else {
        return false;
    }
    qz_end_variables(lowering, live_count);
    return true;
}

// A function with defaults gets nil for what is left out, and then the number of arguments as one more of them.
static const Node *lower_static_call(Lowering *lowering, const Node *name, const ResolvedFunction *callee) {
    uint32_t count = qz_lower_children(lowering, name->next);
    if (count < callee->arity.least || count > callee->arity.most)
        qz_report_unsupported(lowering, name, "a call with the wrong number of arguments");
    for (uint32_t i = count; i < callee->arity.most; i++) qz_add_nil(lowering);
    if (has_defaults(callee)) qz_add_number(lowering, count);
    qz_add_instruction(lowering, name, OP_CALL, callee->index);
    return name->next;
}

static const Node *lower_super_call(Lowering *lowering, const Node *super) {
    const Node *member = super->next;
    const Symbol *parent = lowering->function.origin->class->parent;
    if (!is_called(member) || parent->kind != SYMBOL_CLASS) return NULL;
    const ResolvedFunction *method = qz_find_method(parent->class, member->atom->text, false);
    if (method) {
        qz_load_variable(lowering, super, super->symbol);
        return lower_static_call(lowering, member, method);
    }
    if (!text_equals(member->atom->text, TEXT("init")) || member->next->first) return NULL;
    qz_add_nil(lowering);
    return member->next;
}

static const Node *lower_class_call(Lowering *lowering, const Node *name, const ResolvedClass *class) {
    if (is_called(name)) {
        qz_lower_children(lowering, name->next);
        qz_add_instruction(lowering, name, OP_NEW_INSTANCE, class->index);
        return name->next;
    }
    const Node *member = name->next;
    if (!member || member->kind != NODE_MEMBER || !is_called(member)) return NULL;
    const ResolvedFunction *method = qz_find_method(class, member->atom->text, true);
    return method ? lower_static_call(lowering, member, method) : NULL;
}

const Node *qz_lower_version_1_call(Lowering *lowering, const Node *head) {
    if (head->kind == NODE_SUPER) return lower_super_call(lowering, head);
    if (head->kind != NODE_NAME && head->kind != NODE_MEMBER) return NULL;
    const Symbol *callee = head->symbol;
    if (callee->kind == SYMBOL_CLASS) return lower_class_call(lowering, head, callee->class);
    if (!is_called(head)) return NULL;
    if (callee->kind == SYMBOL_FUNCTION && !callee->function->is_closure)
        return lower_static_call(lowering, head, callee->function);
    return lower_builtin(lowering, head) ? head->next : NULL;
}

// ---- for ... in

static bool is_call_of(const Node *node, const char *builtin) {
    return node->kind == NODE_POSTFIX && is_builtin(node->first, builtin) && is_called(node->first) &&
           !third_child(node);
}

// The step of a range if it is written as a number, or else 0.
static double written_step(const Node *step) {
    bool is_negated = step->kind == NODE_UNARY && step->token == TOKEN_MINUS;
    const Node *number = is_negated ? step->first : step;
    if (number->kind != NODE_NUMBER) return 0;
    return is_negated ? -number->number : number->number;
}

static void push_range_element(Lowering *lowering, uint32_t start, uint32_t counter, double step) {
    add_get(lowering, counter);
    if (step != 1) {
        qz_add_number(lowering, step);
        add_op(lowering, OP_MULTIPLY);
    }
    if (start == NO_INDEX) return;
    add_get(lowering, start);
    add_op(lowering, OP_ADD);
}

static void lower_range_loop(Lowering *lowering, const Node *statement, const Node *call) {
    const Node *bound = call->first;
    uint32_t start = NO_INDEX;
    if (bound->next) {
        qz_lower_value(lowering, bound);
        start = qz_store_temporary(lowering);
        bound = bound->next;
    }
    qz_lower_value(lowering, bound);
    uint32_t end = qz_store_temporary(lowering);
    double step = bound->next ? written_step(bound->next) : 1;
    if (step == 0)
        qz_report_unsupported(lowering, bound->next, "a range whose step is not written as a number other than 0");

    CountedLoop count = begin_counted_loop(lowering, statement);
    push_range_element(lowering, start, count.counter, step);
    qz_initialise(lowering, statement->first, statement->first->symbol);
    qz_lower_loop_body(lowering, &count.loop, third_child(statement));
    step_counted_loop(lowering, &count);
    push_range_element(lowering, start, count.counter, step);
    add_get(lowering, end);
    end_counted_loop(lowering, &count, step > 0 ? OP_LESS : OP_GREATER);
}

// No instruction lists the keys of an object. Everything else that version 1 can make is walked by index.
static bool may_be_object(const Lowering *lowering, const Node *value) {
    const Symbol *symbol = value->kind == NODE_NAME ? value->symbol : NULL;
    if (symbol && symbol->kind == SYMBOL_VARIABLE && symbol->initializer && !symbol->is_parameter &&
        !symbol->is_reassigned && !symbol->is_stepped)
        value = symbol->initializer;
    return lowering->pool->program->has_object_literals && value->kind != NODE_ARRAY && value->kind != NODE_STRING &&
           !is_call_of(value, "array");
}

void qz_lower_counted_for_in(Lowering *lowering, const Node *statement) {
    const Node *collection = second_child(statement);
    if (is_call_of(collection, "range")) {
        lower_range_loop(lowering, statement, second_child(collection));
        return;
    }
    if (may_be_object(lowering, collection))
        qz_report_unsupported(lowering, collection, "`for ... in` over what may be an object");
    qz_lower_value(lowering, collection);
    uint32_t array = qz_store_temporary(lowering);
    CountedLoop count = begin_counted_loop(lowering, collection);
    add_get(lowering, array);
    add_get(lowering, count.counter);
    add_op(lowering, OP_GET_ELEMENT);
    qz_initialise(lowering, statement->first, statement->first->symbol);
    qz_lower_loop_body(lowering, &count.loop, third_child(statement));
    end_loop_over_array(lowering, &count, array);
}
