#include "quartz/syntax/tree.h"

// The least and the most children of a node whose row has `count` accessors.
#define CHILDREN_IF_LEAF(count) 0, 0
#define CHILDREN_IF_ONE(count) count, count
#define CHILDREN_IF_MAYBE(count) count - 1, count
#define CHILDREN_IF_MANY(count) count - 1, UINT32_MAX
#define CHILDREN(count, last, ...) CHILDREN_IF_##last(count)

#define INFO(NAME, word, payload, ...) \
    {word, PAYLOAD_##payload, CHILDREN(BY_ACCESSOR_COUNT(__VA_ARGS__, 5, 4, 3, 2, 1, 0, unused), __VA_ARGS__, unused)},
const NodeKindInfo qz_node_kinds[] = {NODES(INFO)};

bool qz_is_well_formed(const Node *tree) {
    uint32_t count = 0;
    FOR_EACH_CHILD(child, tree) {
        if (!qz_is_well_formed(child)) return false;
        count++;
    }
    return count >= qz_node_kinds[tree->kind].least_children && count <= qz_node_kinds[tree->kind].most_children;
}

Node *qz_declared_identifier(const Node *node) {
    if (node->kind == NODE_VARIABLE) return variable_identifier(node);
    if (node->kind == NODE_METHOD) return method_identifier(node);
    if (!is_declaration(node)) return NULL;
    switch (declaration_kind(node)) {
    case DECLARATION_FUNCTION: return function_identifier(node);
    case DECLARATION_CLASS: return class_identifier(node);
    case DECLARATION_IMPORT: return import_identifier(node);
    case DECLARATION_VARIABLES: break; // each of its variables has one
    }
    return NULL;
}
