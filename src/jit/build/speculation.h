// What to speculate on, from the feedback of the current instruction, its failed guards, and the types that are known.
#ifndef ZR_JIT_BUILD_SPECULATION_H
#define ZR_JIT_BUILD_SPECULATION_H

#include "jit/state/builder.h"

bool zr_expects_numbers(const Builder *b, Item left, Item right);

// Of an item that is expected to be a number.
bool zr_expects_integer(const Builder *b, Item item);

// The kind of what the instruction indexes, measures or iterates over; KIND_COUNT for no speculation.
Kind zr_expected_container(const Builder *b, Item item);

// The type in which to load the instruction's result: a number if the instruction that uses it will want one.
Type zr_expected_result(const Builder *b);

#endif
