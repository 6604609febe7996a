// Members that are still being written.
#include "stdlib/members.h"

NATIVE(zr_json_parse) { return zr_raise(vm, "json_parse is not written yet"); }
NATIVE(zr_json_stringify) { return zr_raise(vm, "json_stringify is not written yet"); }
NATIVE(zr_re_test) { return zr_raise(vm, "re_test is not written yet"); }
NATIVE(zr_re_find) { return zr_raise(vm, "re_find is not written yet"); }
NATIVE(zr_re_find_all) { return zr_raise(vm, "re_find_all is not written yet"); }
NATIVE(zr_re_replace) { return zr_raise(vm, "re_replace is not written yet"); }
NATIVE(zr_re_split) { return zr_raise(vm, "re_split is not written yet"); }
NATIVE(zr_io_write) { return zr_raise(vm, "io_write is not written yet"); }
NATIVE(zr_io_error) { return zr_raise(vm, "io_error is not written yet"); }
NATIVE(zr_io_read_line) { return zr_raise(vm, "io_read_line is not written yet"); }
NATIVE(zr_io_read_all) { return zr_raise(vm, "io_read_all is not written yet"); }
NATIVE(zr_fs_read) { return zr_raise(vm, "fs_read is not written yet"); }
NATIVE(zr_fs_write) { return zr_raise(vm, "fs_write is not written yet"); }
NATIVE(zr_fs_append) { return zr_raise(vm, "fs_append is not written yet"); }
NATIVE(zr_fs_exists) { return zr_raise(vm, "fs_exists is not written yet"); }
NATIVE(zr_fs_list) { return zr_raise(vm, "fs_list is not written yet"); }
NATIVE(zr_fs_mkdir) { return zr_raise(vm, "fs_mkdir is not written yet"); }
NATIVE(zr_fs_remove) { return zr_raise(vm, "fs_remove is not written yet"); }
NATIVE(zr_os_env) { return zr_raise(vm, "os_env is not written yet"); }
NATIVE(zr_time_now) { return zr_raise(vm, "time_now is not written yet"); }
NATIVE(zr_time_clock) { return zr_raise(vm, "time_clock is not written yet"); }
NATIVE(zr_time_sleep) { return zr_raise(vm, "time_sleep is not written yet"); }
NATIVE(zr_time_format) { return zr_raise(vm, "time_format is not written yet"); }
