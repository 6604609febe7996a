// What a machine tells of its work.
#ifndef ZR_VM_CORE_REPORTS_H
#define ZR_VM_CORE_REPORTS_H

#include "base/diagnostics/diagnostic.h"

// What the last status other than STATUS_OK was about. It stays valid until the machine next loads or runs.
typedef struct {
    Text message;
    Text trace;          // a line for each call, innermost first; may be empty
    Text path;           // may be empty
    uint32_t file;       // in Module.files, or NO_INDEX
    LineColumn position; // line 0 if unknown
    int exit_status;     // of STATUS_HALTED
} Failure;

typedef struct {
    size_t memory, peak_memory; // heap, stacks, code and all
    uint64_t allocated;
    uint64_t minor_collections, major_collections;
    double collection_seconds, longest_pause;
    uint32_t compilations, abandoned_compilations;
    size_t native_code_size;
} VmStatistics;

#endif
