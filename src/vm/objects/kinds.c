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

#define FIELD_SIZE(Type, field) sizeof(((const Type *)0)->field)

#define FIELD_NUMBER(Type, field) (offsetof(Type, field) / FIELD_SIZE(Type, field))

// clang-format off
#define NONE                       {0, 0, 0}
#define FIELDS(Type, first, last)  {FIELD_NUMBER(Type, last) - FIELD_NUMBER(Type, first) + 1, FIELD_NUMBER(Type, first), 0}
#define REST(Type, first)          {UINT32_MAX, offsetof(Type, first) / sizeof(Value), 0}
#define IF_FLAG(flag, Type, field) {1, FIELD_NUMBER(Type, field), flag}
// clang-format on

#define DESCRIBE(NAME, Type, description, HOST_TYPE, is_visible, is_pinned, values, pointers, hooks) \
    {values, pointers, hooks, sizeof(Type), description},
const KindInfo zr_kinds[KIND_COUNT] = {OBJECT_KINDS(DESCRIBE)};

#define CHECK_ROW(NAME, Type, text, ...) \
    _Static_assert(sizeof text <= FIELD_SIZE(KindInfo, description), #NAME ": its name must fit");
OBJECT_KINDS(CHECK_ROW)
