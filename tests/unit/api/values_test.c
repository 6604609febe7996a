// Slots, containers and handles, used rightly and wrongly.
#include "fixture.h"

#include <limits.h>

static void test_plain_values(ZrVm *vm) {
    bool truth;
    int64_t integer;
    CHECK(zr_type(vm, 0) == ZR_EMPTY && zr_type(vm, ZR_NONE) == ZR_NIL && zr_type(vm, INT_MIN) == ZR_EMPTY);
    CHECK(!zr_set_nil(vm, 0) && zr_type(vm, 0) == ZR_NIL);
    CHECK(!zr_set_boolean(vm, 300, true) && !zr_get_boolean(vm, 300, &truth) && truth && zr_type(vm, 299) == ZR_EMPTY);
    CHECK(!zr_set_number(vm, 1, -0.0) && signbit(number_in(vm, 1)) && !zr_set_number(vm, ZR_NONE, 1));
    CHECK(!zr_set_number(vm, 1, as_double(UINT64_MAX)) && zr_type(vm, 1) == ZR_NUMBER); // a NaN that looks boxed
    CHECK_ERROR(zr_get_integer(vm, 1, INT64_MIN, INT64_MAX, &integer), "but holds NaN");
    CHECK(!zr_set_number(vm, 1, 1e15) && !zr_get_integer(vm, 1, 0, INT64_MAX, &integer) && integer == 1000000000000000);
    CHECK_ERROR(zr_get_integer(vm, 1, 0, 9, &integer), "from 0 to 9");
    CHECK(!zr_set_number(vm, 1, 0x1p63) && zr_get_integer(vm, 1, INT64_MIN, INT64_MAX, &integer) && integer == 0);
    CHECK(!zr_copy(vm, 2, 1) && number_in(vm, 2) == 0x1p63);

    CHECK_ERROR(zr_get_boolean(vm, 1, &truth), "slot 1 must hold a boolean, but holds a number");
    CHECK_ERROR(zr_get_integer(vm, 0, 0, 1, &integer), "holds nil");
    CHECK_ERROR(zr_copy(vm, 2, 299), "holds nothing");
    CHECK(zr_type(vm, 2) == ZR_EMPTY);
    const int no_slots[] = {-3, ZR_SLOT_COUNT, INT_MAX, INT_MIN};
    for (size_t i = 0; i < COUNT_OF(no_slots); i++) {
        CHECK_ERROR(zr_set_nil(vm, no_slots[i]), "there is no slot");
        CHECK_ERROR(zr_get_boolean(vm, no_slots[i], &truth), "holds nothing");
        CHECK_ERROR(zr_call(vm, 0, no_slots[i], INT_MAX), "holds nothing");
    }
}

static void test_strings(ZrVm *vm) {
    const char *first, *second;
    size_t size;
    CHECK(!zr_set_string(vm, 0, "gr\xC3\xBC\xC3\x9F") && !zr_get_length(vm, 0, &size) && size == 4);
    CHECK(!zr_set_string_sized(vm, 1, "a\0b", 3) && !zr_get_string(vm, 0, &first, NULL));
    CHECK(!zr_get_string(vm, 1, &second, &size) && size == 3 && memcmp(second, "a\0b", 4) == 0);
    CHECK_ERROR(zr_get_string(vm, 1, &second, NULL), "without");
    CHECK(!zr_set_nil(vm, 0) && !zr_collect(vm) && strcmp(first, "gr\xC3\xBC\xC3\x9F") == 0 && !*second);
    CHECK(!zr_set_string(vm, 0, "") && !zr_get_string(vm, 0, &first, &size) && size == 0 && !*first);
    CHECK_ERROR(zr_set_string(vm, 0, "ab\xFF"), "not UTF-8 at byte 2");
    CHECK_ERROR(zr_get_string(vm, 0, &first, NULL), "must hold a string");
}

static void test_containers(ZrVm *vm) {
    enum { ARRAY, OBJECT, MAP, KEY, VALUE };
    size_t length;
    CHECK(!zr_set_array(vm, ARRAY) && !zr_set_object(vm, OBJECT) && !zr_set_map(vm, MAP));
    CHECK(!zr_set_string(vm, KEY, "key") && !zr_set_number(vm, VALUE, 7));
    CHECK(!zr_push(vm, ARRAY, ZR_NONE) && !zr_push(vm, ARRAY, OBJECT) && !zr_write_index(vm, ARRAY, 0, VALUE));
    CHECK(!zr_write_member(vm, OBJECT, "map", MAP) && !zr_write_item(vm, OBJECT, KEY, VALUE));
    CHECK(!zr_write_item(vm, MAP, VALUE, KEY) && !zr_get_length(vm, OBJECT, &length) && length == 2);
    CHECK_TEXT(text_in(vm, ARRAY), "[7, {map: Map {7: \"key\"}, key: 7}]");
    CHECK(!zr_read_item(vm, VALUE, OBJECT, KEY) && number_in(vm, VALUE) == 7);
    CHECK(!zr_read_index(vm, VALUE, ARRAY, 1) && !zr_read_member(vm, VALUE, VALUE, "map") &&
          zr_type(vm, VALUE) == ZR_MAP);
    CHECK(!zr_read_member(vm, VALUE, OBJECT, "missing") && zr_type(vm, VALUE) == ZR_NIL);
    CHECK_OK(zr_read_keys(vm, VALUE, OBJECT));
    CHECK_TEXT(text_in(vm, VALUE), "[\"map\", \"key\"]");

    CHECK_ERROR(zr_read_index(vm, VALUE, ARRAY, 2), "out of range");
    CHECK_ERROR(zr_write_index(vm, ARRAY, SIZE_MAX, KEY), "out of range");
    CHECK_ERROR(zr_write_index(vm, KEY, 0, KEY), "cannot be changed");
    CHECK_ERROR(zr_write_item(vm, MAP, KEY, VALUE), "holds nothing");
    CHECK_ERROR(zr_read_item(vm, VALUE, OBJECT, ARRAY), "must be a string");
    CHECK_ERROR(zr_push(vm, MAP, KEY), "must hold an array");
    CHECK_ERROR(zr_write_member(vm, ARRAY, "x", KEY), "cannot set");
    CHECK_ERROR(zr_read_member(vm, VALUE, OBJECT, "\xC3"), "not UTF-8");
    CHECK_ERROR(zr_get_length(vm, ZR_NONE, &length), "len");
    CHECK_ERROR(zr_read_keys(vm, VALUE, KEY), "keys");
}

static void test_types(ZrVm *vm) {
    static const ZrType types[] = {ZR_NIL,   ZR_BOOLEAN,  ZR_NUMBER,   ZR_STRING,   ZR_ARRAY,    ZR_OBJECT, ZR_MAP,
                                   ZR_RANGE, ZR_FUNCTION, ZR_FUNCTION, ZR_FUNCTION, ZR_INSTANCE, ZR_CLASS,  ZR_FIBER};
    CHECK_OK(run(vm, 0,
                 "class A { f() {} } main() {\n"
                 "return [nil, true, 1, 'a', [], {}, Map(), range(1), main, len, A().f, A(), A, Fiber(main)]; }"));
    for (size_t i = 0; i < COUNT_OF(types); i++) CHECK(!zr_read_index(vm, 1, 0, i) && zr_type(vm, 1) == types[i]);
    CHECK(!zr_import(vm, 0, "core", "range") && !zr_set_number(vm, 1, 3) && !zr_call(vm, 0, 0, 1));
    CHECK(zr_type(vm, 0) == ZR_RANGE && !zr_import(vm, 0, "math", "pi") && number_in(vm, 0) > 3);
    CHECK_ERROR(zr_import(vm, 0, "math", "tau"), "has no member `tau`");
    CHECK_ERROR(zr_import(vm, 0, "host:none", "x"), "has no member");
}

static void test_handles(ZrVm *vm) {
    ZrHandle handles[200], stale, foreign;
    for (int i = 0; i < 200; i++) {
        CHECK(!zr_set_array(vm, 0) && !zr_set_number(vm, 1, i) && !zr_push(vm, 0, 1) && !zr_keep(vm, 0, &handles[i]));
    }
    CHECK_OK(zr_collect(vm));
    for (int i = 0; i < 200; i++) {
        CHECK(!zr_set_handle(vm, 0, handles[i]) && !zr_read_index(vm, 0, 0, 0) && number_in(vm, 0) == i);
    }
    CHECK(!zr_release(vm, stale = handles[7]) && !zr_keep(vm, 0, &handles[7]) && !zr_release(vm, 0));
    CHECK_ERROR(zr_set_handle(vm, 0, stale), "released");
    CHECK_ERROR(zr_release(vm, stale), "released");
    CHECK_ERROR(zr_set_handle(vm, 0, 0), "released");
    CHECK_ERROR(zr_set_handle(vm, 0, UINT64_MAX), "released");
    CHECK_ERROR(zr_keep(vm, 0, &stale), "holds nothing");
    ZrVm *other = zr_open(NULL);
    CHECK(!zr_keep(other, ZR_NONE, &foreign) && !zr_close(other));
    CHECK_ERROR(zr_set_handle(vm, 0, foreign), "this machine");
}

// Without a machine, every one of these reports that memory ran out.
static void test_null_pointers(ZrVm *vm) {
    static const ZrClass nameless = {0};
    void *payload;
    zr_set_object(vm, 0);
    const ZrStatus statuses[] = {
        zr_get_boolean(vm, 0, NULL),
        zr_get_number(vm, 0, NULL),
        zr_get_integer(vm, 0, 0, 1, NULL),
        zr_get_string(vm, 0, NULL, NULL),
        zr_get_length(vm, 0, NULL),
        zr_keep(vm, 0, NULL),
        zr_set_string(vm, 1, NULL),
        zr_import(vm, 1, NULL, "x"),
        zr_import(vm, 1, "core", NULL),
        zr_read_member(vm, 1, 0, NULL),
        zr_write_member(vm, 0, NULL, 0),
        zr_call_method(vm, 1, 0, NULL, 0),
        zr_load(vm, 1, NULL, "", 0),
        zr_load(vm, 1, "", NULL, 0),
        qz_load(vm, 1, NULL, "", 0),
        qz_run(vm, ZR_NONE, "", NULL),
        zr_define(vm, NULL, "x", 0),
        zr_define(vm, "host:a", NULL, 0),
        zr_define_functions(vm, "host:a", NULL, NULL),
        zr_define_class(vm, "host:a", NULL),
        zr_define_class(vm, "host:a", &nameless),
        zr_set_function(vm, 1, NULL, NULL),
        zr_set_instance(vm, 1, NULL, &payload),
        zr_get_payload(vm, 0, NULL, &payload),
    };
    for (size_t i = 0; i < COUNT_OF(statuses); i++) CHECK(statuses[i] == (vm ? ZR_ERROR : ZR_OUT_OF_MEMORY));
}

static void test_no_machine(ZrVm *vm) {
    test_null_pointers(vm);
    zr_set_fuel(vm, 1);
    zr_set_timeout(vm, 1);
    zr_interrupt(vm);
    CHECK(!zr_fuel(vm) && !zr_memory(vm) && !zr_context(vm) && !zr_type(vm, 0) && !zr_release(vm, 1) && !zr_close(vm));
    CHECK(zr_collect(vm) && zr_catch(vm, 0) && zr_fail(vm, "x") && zr_fail_with(vm, 0) && zr_suspend(vm, NULL));
    CHECK(zr_cancel(vm, 0) && zr_resume(vm, 0, 0, 0) && zr_run(vm, 0, 0) && zr_push(vm, 0, 0) && zr_use_fuel(vm, 1));
    CHECK_STATUS(zr_set_number(vm, 0, 1), ZR_OUT_OF_MEMORY, "out of memory");
}

int main(void) {
    void (*const tests[])(ZrVm *) = {test_plain_values, test_strings, test_containers,
                                     test_types,        test_handles, test_null_pointers};
    for (size_t i = 0; i < COUNT_OF(tests) * 2; i++) {
        World world = {0};
        tests[i / 2]((i % 2 ? open_stressed : open_world)(&world, (ZrOptions){0}));
        CHECK_CLOSED(&world);
    }
    test_no_machine(NULL);
    return finish_checks();
}
