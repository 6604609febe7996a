// Which expressions may change a value that was read before them. Lowering must then keep to the order of the source.
#ifndef QZ_QUARTZ_LOWER_EFFECTS_H
#define QZ_QUARTZ_LOWER_EFFECTS_H

#include "quartz/syntax/tree.h"

// Whether evaluating the node may assign, or run code of the program. It may be an expression, or any part of one.
bool qz_may_have_effects(const Node *node);

// The same for the nodes from `first` on.
bool qz_any_may_have_effects(const Node *first);

// Whether the value of an expression is surely a string, a number, a boolean or nil, whose text no effect can change.
bool qz_has_fixed_text(const Node *expression);

#endif
