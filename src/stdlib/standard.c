#include "stdlib/standard.h"

#include "stdlib/bytecode/bytecode_methods.h"
#include "stdlib/support/kept.h"
#include "stdlib/system/grants.h"

#include <quartz_modules.h> // CMake writes it into the build folder

// ---- The modules and types of this build

// It has one of the two.
typedef struct {
    const Implementation *implementations;
    const char *lack; // completes "json.parse needs …"
} Registration;

#define IF_REQUIRED(text) text
#define IF_OPTIONAL(text)
#define DECLARE_OWNER(name, ...) extern const Implementation IMPLEMENTATIONS(name)[];
#define BUILT(name) [OWNER_##name] = {.implementations = IMPLEMENTATIONS(name)},
#define ABSENT_FOR(name, cause) [OWNER_##name] = {.lack = cause},
#define REQUIRED_MODULE(name, presence, summary) IF_##presence(BUILT(name))
#define TYPE(name, title, kind) BUILT(name)

LIBRARY_MODULES(DECLARE_OWNER)
LIBRARY_TYPES(DECLARE_OWNER)

// clang-format off
static const Registration registry[OWNER_COUNT] = {
    LIBRARY_MODULES(REQUIRED_MODULE)
    OPTIONAL_MODULES(BUILT, ABSENT_FOR)
    LIBRARY_TYPES(TYPE)
};
// clang-format on

// NULL if the member's module is absent.
static const Implementation *implementation_of(const LibraryMember *member) {
    const Registration *entry = &registry[member->owner];
    ASSERT_SAYING(entry->implementations || entry->lack, "each optional module has a folder in src/stdlib/optional");
    return entry->lack ? NULL : &entry->implementations[member - zr_library_owners[member->owner].items];
}

bool zr_has_library_module(const char *name) {
    const LibraryOwner *module = zr_find_library_module(text_of(name));
    return module && implementation_of(module->items);
}

// NULL for a kind that has no methods.
static const LibraryOwner *type_of_kind(Kind kind) {
#define TYPE_CASE(name, title, of_kind) \
    case of_kind: return &zr_library_owners[OWNER_##name];
    switch (kind) {
        LIBRARY_TYPES(TYPE_CASE)
    default: return NULL;
    }
}

// ---- From a row to a function

// Each native that is made here has as its data the number of its owner, and above that of its row among the owner's.
enum { OWNER_BITS = 8 };
_Static_assert(OWNER_COUNT <= 1 << OWNER_BITS, "an owner's number must fit");

static Value place_of(const LibraryMember *member) {
    return integer_value((int32_t)(member - zr_library_owners[member->owner].items) << OWNER_BITS | member->owner);
}

static ALWAYS_INLINE const Registration *registration_of(const Native *native) {
    return &registry[as_integer(native->data) & ((1 << OWNER_BITS) - 1)];
}

static NATIVE(raise_absence) {
    const Native *native = vm->running_native;
    return zr_raise(vm, "%s needs %s", native->definition.name, registration_of(native)->lack);
}

static NATIVE(call_if_granted) {
    const Native *native = vm->running_native;
    const Implementation *implementation =
        &registration_of(native)->implementations[as_integer(native->data) >> OWNER_BITS];
    if (!use_grant(vm, native->definition.name, implementation->grant)) return VALUE_FAILED;
    return implementation->call(vm, arguments, count);
}

static void add_implementation(NativeDefinition *definition, const Implementation *implementation) {
    ASSERT_SAYING(!implementation->grant || (!implementation->is_pure && !implementation->intrinsic),
                  "a function that needs a grant is called in the ordinary way, which checks it");
    ASSERT_SAYING(!intrinsic_needs_real(implementation->intrinsic) || implementation->real,
                  "the row of an intrinsic that is computed by libm says LIBM");
    definition->call = implementation->grant ? call_if_granted : implementation->call;
    definition->intrinsic = implementation->intrinsic;
    definition->real = implementation->real;
    definition->changes_nothing = implementation->is_pure;
}

static Value new_native(ZrVm *vm, const LibraryMember *member, const Implementation *implementation) {
    NativeDefinition definition = {
        .name = member_title(member), .call = raise_absence, .least = member->least, .most = member->most};
    if (implementation) add_implementation(&definition, implementation);
    Value native = zr_new_native(vm, &definition, member_is_method(member));
    if (native != VALUE_FAILED) store_scalar(vm, &as_native(native)->data, place_of(member));
    return native;
}

static Value make_member(ZrVm *vm, const LibraryMember *member) {
    const Implementation *implementation = implementation_of(member);
    if (implementation && member->form == MEMBER_CLASS) return implementation->get_class(vm);
    if (implementation && member->form == MEMBER_IN_BYTECODE) return zr_load_bytecode_method(vm, member);
    return new_native(vm, member, implementation);
}

// ---- What the machine asks

// Every program of a machine gets the same value for the same member.
static Value import_member(ZrVm *vm, Text module_name, Text name) {
    const LibraryOwner *module = zr_find_library_module(module_name);
    const LibraryMember *member = module ? zr_find_library_member(module, name) : NULL;
    if (!member) return VALUE_ABSENT;
    if (member->form == MEMBER_NUMBER) return number_value(member->number);
    const LibraryMember *first_method = zr_library_owners[MODULE_COUNT].items;
    Slot *imports = zr_kept_slots(vm, KEPT_IMPORTS, (size_t)(first_method - zr_library_members));
    if (!imports) return VALUE_FAILED;
    Slot *import = &imports[member - zr_library_members];
    if (!is_reference(*import)) store(vm, import, make_member(vm, member));
    return *import;
}

// The machine remembers the result, so each method is made once.
static Value make_method(ZrVm *vm, Kind kind, Text name) {
    const LibraryOwner *type = type_of_kind(kind);
    const LibraryMember *method = type ? zr_find_library_member(type, name) : NULL;
    return method ? make_member(vm, method) : VALUE_ABSENT;
}

static const char *method_name(Kind kind, uint32_t index) {
    const LibraryOwner *type = type_of_kind(kind);
    return type && index < type->count ? member_name(&type->items[index]) : NULL;
}

Library zr_standard_library(void) { return (Library){import_member, make_method, method_name}; }
