// The constructs that the layouts `v1` and `v1-classes` spell in a way of their own: literals of containers, calls and
// `for … in`. legalise.c does the same for single instructions, and says why.
#include "quartz/lower/constructs.h"
#include "quartz/lower/variables.h"

enum { LONGEST_UNROLLED_ARRAY = 1024 };

// ---- Containers

void qz_lower_literal_by_stores(Lowering *lowering, const Node *literal) {
    bool is_array = literal->kind == NODE_ARRAY;
    Node *items = is_array ? array_literal_elements(literal) : object_literal_properties(literal);
    if (is_array) qz_add_number(lowering, count_nodes(items));
    qz_add_instruction(lowering, literal, is_array ? OP_NEW_ARRAY : OP_NEW_OBJECT, 0);
    uint32_t index = 0;
    FOR_EACH_NODE(item, items) {
        add_op(lowering, OP_DUP);
        if (is_array) {
            qz_add_number(lowering, index++);
            qz_lower_value(lowering, item);
            qz_add_instruction(lowering, item, OP_SET_ELEMENT, 0);
        } else {
            qz_lower_value(lowering, property_value(item));
            qz_add_instruction(lowering, item, OP_SET_PROPERTY, qz_pool_string(lowering->pool, item->atom));
        }
    }
}

// A loop whose variable `counter` counts from 0.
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

// `array(size)` and `array(size, fill)`: the second argument is the sibling of the first.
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
    uint32_t count = lower_arguments(lowering, call_after(name));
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
        lower_arguments(lowering, call_after(name));
        qz_add_instruction(lowering, name, OP_ARRAY_LENGTH, 0);
    } else if (is_builtin(name, "array")) {
        (lowering->layout == LAYOUT_V1 ? lower_new_array : lower_unrolled_array)(lowering, name,
                                                                                 call_arguments(call_after(name)));
    } else {
        return false;
    }
    qz_end_variables(lowering, live_count);
    return true;
}

// A function with defaults gets nil for what is left out, and then the number of arguments as one more of them.
static const Node *lower_static_call(Lowering *lowering, const Node *name, const ResolvedFunction *callee) {
    uint32_t count = lower_arguments(lowering, call_after(name));
    if (count < callee->arity.least || count > callee->arity.most)
        qz_report_unsupported(lowering, name, "a call with the wrong number of arguments");
    for (uint32_t i = count; i < callee->arity.most; i++) qz_add_nil(lowering);
    if (has_defaults(callee)) qz_add_number(lowering, count);
    qz_add_instruction(lowering, name, OP_CALL, callee->index);
    return call_after(name);
}

static const Node *lower_super_call(Lowering *lowering, const Node *super) {
    const Node *member = member_after(super);
    const Symbol *parent = lowering->function.origin->class->parent;
    if (!call_after(member) || parent->kind != SYMBOL_CLASS) return NULL;
    const ResolvedFunction *method = qz_find_method(parent->class, member->atom->text, false);
    if (method) {
        qz_load_variable(lowering, super, super->symbol);
        return lower_static_call(lowering, member, method);
    }
    if (!text_equals(member->atom->text, TEXT("init")) || call_arguments(call_after(member))) return NULL;
    qz_add_nil(lowering);
    return call_after(member);
}

static const Node *lower_class_call(Lowering *lowering, const Node *name, const ResolvedClass *class) {
    if (call_after(name)) {
        lower_arguments(lowering, call_after(name));
        qz_add_instruction(lowering, name, OP_NEW_INSTANCE, class->index);
        return call_after(name);
    }
    const Node *member = member_after(name);
    if (!member || !call_after(member)) return NULL;
    const ResolvedFunction *method = qz_find_method(class, member->atom->text, true);
    return method ? lower_static_call(lowering, member, method) : NULL;
}

const Node *qz_lower_version_1_call(Lowering *lowering, const Node *head) {
    if (head->kind == NODE_SUPER) return lower_super_call(lowering, head);
    if (head->kind != NODE_NAME && head->kind != NODE_MEMBER) return NULL;
    const Symbol *callee = head->symbol;
    if (callee->kind == SYMBOL_CLASS) return lower_class_call(lowering, head, callee->class);
    if (!call_after(head)) return NULL;
    if (callee->kind == SYMBOL_FUNCTION && !callee->function->is_closure)
        return lower_static_call(lowering, head, callee->function);
    return lower_builtin(lowering, head) ? call_after(head) : NULL;
}

// ---- for ... in

// The call, if the node is just one of that built-in function; otherwise NULL.
static const Node *call_of(const Node *node, const char *builtin) {
    if (node->kind != NODE_POSTFIX || !is_builtin(postfix_base(node), builtin)) return NULL;
    const Node *call = call_after(postfix_base(node));
    return call && !call->next ? call : NULL;
}

// The step of a range if it is written as a number, or else 0.
static double written_step(const Node *step) {
    bool is_negated = step->kind == NODE_UNARY && unary_operator(step) == OPERATOR_NEGATE;
    const Node *number = is_negated ? unary_operand(step) : step;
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
    const Node *bound = call_arguments(call);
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
    qz_initialise(lowering, for_in_identifier(statement), for_in_identifier(statement)->symbol);
    qz_lower_loop_body(lowering, &count.loop, for_in_body(statement));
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
           !call_of(value, "array");
}

void qz_lower_counted_for_in(Lowering *lowering, const Node *statement) {
    const Node *collection = for_in_collection(statement);
    const Node *range = call_of(collection, "range");
    if (range) {
        lower_range_loop(lowering, statement, range);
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
    qz_initialise(lowering, for_in_identifier(statement), for_in_identifier(statement)->symbol);
    qz_lower_loop_body(lowering, &count.loop, for_in_body(statement));
    end_loop_over_array(lowering, &count, array);
}
