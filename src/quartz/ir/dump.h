// The IR as text, for `quartz dump`.
#ifndef QZ_QUARTZ_IR_DUMP_H
#define QZ_QUARTZ_IR_DUMP_H

#include "quartz/ir/ir.h"

void qz_dump_ir(TextBuilder *out, IrFunction *function, const Module *module);

#endif
