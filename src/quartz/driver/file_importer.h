// The two functions of an Importer that reads the file system. Nothing else in the compiler touches the system.
#ifndef QZ_QUARTZ_DRIVER_FILE_IMPORTER_H
#define QZ_QUARTZ_DRIVER_FILE_IMPORTER_H

#include "quartz/program/options.h"

const char *qz_import_from_file(void *context, Arena *arena, SourceFile *file);
Text qz_identify_file(void *context, Arena *arena, Text path);

#endif
