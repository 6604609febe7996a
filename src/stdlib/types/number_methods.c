// The methods of numbers.
#include "stdlib/support/member.h"

#include "base/number/number.h"

REGISTER_MEMBERS(number);

NATIVE(zr_number_to_fixed) {
    uint32_t digits = 0;
    if (count > 1 && !zr_expect_count(vm, "number.toFixed", arguments[1], MOST_FIXED_DIGITS, &digits))
        return VALUE_FAILED;
    owe(vm, digits);
    char buffer[FIXED_TEXT_SIZE];
    return zr_new_string(vm, zr_fixed_text(as_number(arguments[0]), (int)digits, buffer));
}
