// The methods of fibers.
#include "stdlib/support/member.h"

#include "vm/objects/fiber.h"
#include "vm/runtime/resume.h"

REGISTER_MEMBERS(fiber);

NATIVE(zr_fiber_resume) { return zr_request_resume(vm, as_fiber(arguments[0]), count > 1 ? arguments[1] : VALUE_NIL); }
NATIVE(zr_fiber_is_done) { return boolean_value(as_fiber(arguments[0])->state == FIBER_DONE); }
