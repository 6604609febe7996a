// Paths within one instruction that differ only in the value that they give. They share one state, so none of them may
// change it in a way that the others would not.
#ifndef ZR_JIT_STATE_CHOICE_H
#define ZR_JIT_STATE_CHOICE_H

#include "jit/state/builder.h"

typedef struct {
    SsaBlock *block;
    SsaValue *value;
} Choice;

Choice zr_choice(const Builder *b, SsaType type);

// Ends the current path, which gives `value`.
void zr_choose(const Builder *b, const Choice *choice, SsaValue *value);

// Gives `value` unless the condition holds, and goes on where it does.
void zr_choose_unless(const Builder *b, const Choice *choice, SsaValue *condition, SsaValue *value);

// Goes on where the paths meet.
SsaValue *zr_chosen(const Builder *b, const Choice *choice);

// Branches, goes on where the condition holds, and returns the block for where it does not.
SsaBlock *zr_split(const Builder *b, SsaValue *condition);

#endif
