// The table of kinds (core/kinds.h), laid against the structs that it describes.
#include "vm/objects/array.h"
#include "vm/objects/bound_method.h"
#include "vm/objects/cell.h"
#include "vm/objects/class.h"
#include "vm/objects/closure.h"
#include "vm/objects/fiber.h"
#include "vm/objects/function.h"
#include "vm/objects/map.h"
#include "vm/objects/native.h"
#include "vm/objects/payload.h"
#include "vm/objects/program.h"
#include "vm/objects/range.h"
#include "vm/objects/record.h"
#include "vm/objects/shape.h"
#include "vm/objects/slots.h"
#include "vm/objects/string.h"

#define FIELD(Type, field) (((Type *)0)->field)
#define FIELD_SIZE(Type, field) sizeof FIELD(Type, field)

// These do not compile for a field that is not aligned to its size, nor the second for one that is no Slot.
#define FIELD_NUMBER(Type, field) \
    (offsetof(Type, field) / FIELD_SIZE(Type, field) / (offsetof(Type, field) % FIELD_SIZE(Type, field) == 0))
#define SLOT_NUMBER(Type, field) _Generic(&FIELD(Type, field), Slot * : FIELD_NUMBER(Type, field))

// clang-format off
#define NONE                        {0, 0, 0}
#define VALUES(Type, first, last)   {SLOT_NUMBER(Type, last) - SLOT_NUMBER(Type, first) + 1, SLOT_NUMBER(Type, first), 0}
#define REST(Type, first)           {UINT32_MAX, SLOT_NUMBER(Type, first), 0}
#define IF_FLAG(flag, Type, field)  {1, SLOT_NUMBER(Type, field), flag}
#define POINTERS(Type, first, last) {FIELD_NUMBER(Type, last) - FIELD_NUMBER(Type, first) + 1, FIELD_NUMBER(Type, first), 0}
// clang-format on

#define DESCRIBE(NAME, Type, description, HOST_TYPE, is_visible, is_pinned, values, pointers, hooks) \
    {values, pointers, hooks, sizeof(Type), description},
const KindInfo zr_kinds[KIND_COUNT] = {OBJECT_KINDS(DESCRIBE)};

#define CHECK_ROW(NAME, Type, text, ...) \
    _Static_assert(sizeof text <= FIELD_SIZE(KindInfo, description), #NAME ": its name must fit");
OBJECT_KINDS(CHECK_ROW)
