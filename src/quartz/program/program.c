#include "quartz/program/program.h"

ResolvedFunction *qz_own_method(const ResolvedClass *class, Text name, bool is_static) {
    uint32_t index = zr_table_get(&class->method_tables[is_static], name);
    return index == NO_INDEX ? NULL : class->methods.items[index];
}

ResolvedFunction *qz_find_method(const ResolvedClass *class, Text name, bool is_static) {
    for (; class; class = parent_class(class)) {
        ResolvedFunction *method = qz_own_method(class, name, is_static);
        if (method) return method;
    }
    return NULL;
}

Scope *qz_scope_of(const Node *node) {
    switch (node_payload(node)) {
    case PAYLOAD_SCOPE: return node->scope;
    case PAYLOAD_FUNCTION: return node->function ? node->function->parameters : NULL;
    case PAYLOAD_NOTHING:
    case PAYLOAD_NUMBER:
    case PAYLOAD_ATOM: break;
    }
    return NULL;
}
