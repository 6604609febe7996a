// The targets under libFuzzer, which leaves options with two dashes to us: `fuzzer --target=NAME [OPTION...] CORPUS`.
#include "target.h"

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const Target *target;

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    const Text option = TEXT("--target=");
    const char *name = "";
    for (int i = 1; i < *count; i++)
        if (text_has_prefix(text_of((*arguments)[i]), option)) name = (*arguments)[i] + option.size;
    target = zr_target_named(name);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    zr_try_input(target, (Text){(const char *)bytes, size});
    return 0;
}
