// The paths of imports. They are worked out on text alone, so they mean the same with or without a file system.
#ifndef QZ_QUARTZ_DRIVER_IMPORT_PATH_H
#define QZ_QUARTZ_DRIVER_IMPORT_PATH_H

#include "base/text/path.h"

// The path of `relative` as seen from the folder of the file `from`, with `.` and `name/..` taken out.
Text qz_path_join(Arena *arena, Text from, Text relative);

#endif
