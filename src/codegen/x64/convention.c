#include "codegen/x64/convention.h"

int zr_x64_input_register(const SsaValue *call, uint32_t input) {
    if (call->operation == SSA_CALL_NATIVE) return input ? argument_register(input - 1) : CALLEE_REGISTER;
    uint32_t earlier = 0;
    for (uint32_t i = 0; i < input; i++) earlier += is_float(call->inputs[i]) == is_float(call->inputs[input]);
    return is_float(call->inputs[input]) ? XMM0 + (int)earlier : argument_register(earlier);
}
