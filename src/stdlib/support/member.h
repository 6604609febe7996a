// What it takes to write a member of the library in C, and to register a module's members with the machine.
//
// A member is a NativeFunction (vm/objects/native.h). By the time it runs, its row in table/rows.h has settled the
// count of its arguments and its grant. A method finds its receiver, which is of the right type, in `arguments[0]`;
// unlike the row, `count` includes it. Three things are left to the member:
//
//  - It checks the types of its arguments (arguments.h), and returns VALUE_FAILED after raising.
//  - It charges fuel for work that grows with them (charges.h). That is also what lets a deadline or an interrupt stop
//    it, and api_polling_test finds a missing charge.
//  - It roots what it holds across an allocation, since the collector moves objects. Its arguments are rooted already.
//    The tests' `collect` mode finds a missing root.
#ifndef ZR_STDLIB_SUPPORT_MEMBER_H
#define ZR_STDLIB_SUPPORT_MEMBER_H

#include "base/core/invariant.h"
#include "stdlib/support/arguments.h"
#include "stdlib/support/charges.h"
#include "stdlib/table/library.h"
#include "vm/objects/array.h"
#include "vm/objects/native.h"

// Starts the definition of a NativeFunction, many of which have no use for `count`.
#define NATIVE(name) Value name(MAYBE_UNUSED ZrVm *vm, MAYBE_UNUSED Value *arguments, MAYBE_UNUSED uint32_t count)

// The columns of a row that only the machine needs.
typedef struct {
    NativeFunction *call;
    double (*real)(double);
    Value (*get_class)(ZrVm *vm);
    uint8_t intrinsic; // an Intrinsic
    uint8_t grant;
    bool is_pure;
} Implementation;

enum { GRANT_NONE = 0 };

// Declares the C functions of a module or a type. One that has several files says this in its header.
#define DECLARE_MEMBERS(owner) \
    MEMBERS_OF_##owner(DECLARE_MEMBER, owner) extern const Implementation IMPLEMENTATIONS(owner)[]

// Declares them too, and lists them for standard.c in the order of their rows. Since that list is all that the machine
// knows of a module, a build can leave the module's folder out.
#define REGISTER_MEMBERS(owner) \
    DECLARE_MEMBERS(owner);     \
    const Implementation IMPLEMENTATIONS(owner)[] = {MEMBERS_OF_##owner(IMPLEMENT_MEMBER, owner)}

// What those two make of each row.

#define IMPLEMENTATIONS(owner) zr_##owner##_implementations

#define DECLARE_MEMBER(owner, name, least, most, implementation, ...) DECLARE_##implementation
#define DECLARE_IN_C(function) NativeFunction function;
#define DECLARE_LIBM(function, real) NativeFunction function;
#define DECLARE_IN_BYTECODE
#define DECLARE_CLASS(function)
#define DECLARE_NUMBER(value)

#define IMPLEMENT_MEMBER(owner, name, least, most, implementation, purity, which, needed, ...) \
    {.intrinsic = INTRINSIC_##which, .grant = GRANT_##needed, .is_pure = PURITY_##purity, IMPLEMENT_##implementation},
#define IMPLEMENT_IN_C(function) .call = function
#define IMPLEMENT_LIBM(function, of_libm) .call = function, .real = of_libm
#define IMPLEMENT_IN_BYTECODE
#define IMPLEMENT_CLASS(function) .get_class = function
#define IMPLEMENT_NUMBER(value)
#define PURITY_PURE true
#define PURITY_IMPURE false

#endif
