// Zircon, the machine that runs Quartz bytecode. The embedding guide explains this interface by example.
//
// Values never leave the machine. The host reaches them through slots, which are numbered from 0 and come into being
// when they are written. There is one set of slots for the host's own use, and a fresh one for each call of a host
// function. A parameter named `into` is the slot that gets the result; it is left empty if the call fails.
//
// A wrong slot, type, index or handle, or NULL for a pointer that is needed, gives ZR_ERROR.
// A machine is used by one thread at a time. Machines share nothing but the standard streams.
#ifndef ZIRCON_H
#define ZIRCON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ZR_VERSION_MAJOR 1
#define ZR_VERSION_MINOR 0
#define ZR_VERSION_PATCH 0

#if defined(__GNUC__) && !defined(_WIN32)
#define ZR_API __attribute__((visibility("default")))
#define ZR_FORMAT_ARGUMENTS __attribute__((format(printf, 2, 3)))
#else
#define ZR_API
#define ZR_FORMAT_ARGUMENTS
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ZrVm ZrVm;

// Later releases may add statuses and types at the end.
typedef enum ZrStatus {
    ZR_OK,
    ZR_ERROR,     // something was thrown and not caught, or the host made a mistake
    ZR_REJECTED,  // the source or bytecode is faulty, or imports what this machine does not provide
    ZR_EXITED,    // the script called os.exit
    ZR_SUSPENDED, // a host function called zr_suspend
    ZR_OUT_OF_MEMORY,
    ZR_OUT_OF_FUEL,
    ZR_TIMED_OUT,
    ZR_INTERRUPTED
} ZrStatus;

typedef enum ZrType {
    ZR_EMPTY, // the slot holds nothing
    ZR_NIL,
    ZR_BOOLEAN,
    ZR_NUMBER,
    ZR_STRING,
    ZR_ARRAY,
    ZR_OBJECT,
    ZR_MAP,
    ZR_RANGE,
    ZR_FUNCTION,
    ZR_CLASS,
    ZR_INSTANCE,
    ZR_FIBER,
    ZR_CELL,   // only bytecode that is written by hand lets one out
    ZR_MODULE, // this and the next are the host's alone: no script can be given one
    ZR_RUN
} ZrType;

// Two slots with a meaning of their own.
enum {
    ZR_RESULT = -1, // what a host function returns; it starts as nil
    ZR_NONE = -2    // reads as nil, and drops what is written to it
};

enum { ZR_SLOT_COUNT = 65536 };

// ---- Machines

enum {
    ZR_GRANT_OUTPUT = 1,      // without a `write` hook, output goes to stdout and stderr instead of nowhere
    ZR_GRANT_INPUT = 2,       // io.readLine and io.readAll read stdin
    ZR_GRANT_ENVIRONMENT = 4, // os.env
    ZR_GRANT_FILES = 8,       // the module fs
    ZR_GRANT_IMPORT = 16      // without an `import` hook, imports are read from files instead of being refused
};

// Zero is the default for each field. The hooks get `context`, and cannot use the machine.
typedef struct ZrOptions {
    size_t max_memory;  // in bytes, for heap, stacks, code and compiling; by default no limit
    size_t max_c_stack; // how much of the thread's stack nested calls may use; by default 128 KiB
    uint32_t max_depth; // of calls in scripts; by default 500,000
    uint32_t grants;    // ZR_GRANT_... joined by |
    bool no_jit;
    const char *const *arguments; // for os.args and `main`; they end in NULL and outlive the machine
    void *context;

    // Allocates if `block` is NULL, and frees if `new_size` is 0. To refuse, it returns NULL and keeps the block.
    void *(*allocate)(void *context, void *block, size_t old_size, size_t new_size);
    // Takes what scripts print. A size of 0 asks for a flush. Returning false ends the run with ZR_EXITED.
    bool (*write)(void *context, bool is_error, const char *text, size_t size);
    // Returns the source that an `import` names, which must last until the next call, or NULL to refuse.
    const char *(*import)(void *context, const char *path, size_t *size);
} ZrOptions;

// Call this through zr_open. The size lets ZrOptions grow; an option that the library does not know gives NULL.
ZR_API ZrVm *zr_open_sized(const ZrOptions *options, size_t size);

// `options` may be NULL. Returns NULL if memory runs out; every function takes that and reports ZR_OUT_OF_MEMORY.
static inline ZrVm *zr_open(const ZrOptions *options) { return zr_open_sized(options, sizeof *options); }

// Frees the machine and all in it. It is refused while the machine is running.
ZR_API ZrStatus zr_close(ZrVm *vm);

ZR_API void *zr_context(const ZrVm *vm);

// That of the library, such as "1.0.0".
ZR_API const char *zr_version(void);

// ---- Limits

#define ZR_UNLIMITED (INT64_MAX / 2)

// About one unit for each instruction. A machine starts with ZR_UNLIMITED; what is left may be below 0.
ZR_API void zr_set_fuel(ZrVm *vm, int64_t fuel);
ZR_API int64_t zr_fuel(const ZrVm *vm);

// Makes the script pay for the work of a host function. If it fails, leave the work undone.
ZR_API ZrStatus zr_use_fuel(ZrVm *vm, uint64_t units);

// Sets a deadline, counted from now. 0 removes it.
ZR_API void zr_set_timeout(ZrVm *vm, double seconds);

// Stops the current run or long load, or else the next. This alone is safe from any thread and from a signal handler.
ZR_API void zr_interrupt(ZrVm *vm);

// The bytes that count toward `max_memory`.
ZR_API size_t zr_memory(const ZrVm *vm);

// Collects all garbage now.
ZR_API ZrStatus zr_collect(ZrVm *vm);

// ---- Failures

// No text is NULL. Later releases may add fields at the end.
typedef struct ZrFailure {
    ZrStatus status;
    const char *message;
    const char *path;
    uint32_t line, column; // from 1; 0 if unknown
    const char *trace;     // a line for each call, innermost first
    const char *report;    // all of this for a person to read; of faulty source, every error with its line
    int exit_status;       // of ZR_EXITED
} ZrFailure;

// The last failure. It is valid until the next.
ZR_API const ZrFailure *zr_failure(ZrVm *vm);

// Takes what the last failure threw, if that was ZR_ERROR or ZR_REJECTED. A host function can then go on.
ZR_API ZrStatus zr_catch(ZrVm *vm, int into);

// ---- Running
//
// When a run is suspended, or reaches a limit where it can go on, `into` gets a ZR_RUN in place of the result.

// Verifies and links a .zirc, and gives a ZR_MODULE. Nothing of it runs yet. The name is for messages.
ZR_API ZrStatus zr_load(ZrVm *vm, int into, const char *name, const void *bytes, size_t size);

// Runs a module's top-level statements and then its `main`, whose result it gives. A module runs only once.
ZR_API ZrStatus zr_run(ZrVm *vm, int into, int module);

// The `count` arguments are in the slots after `callee` or `receiver`. The methods of a module are its exports.
ZR_API ZrStatus zr_call(ZrVm *vm, int into, int callee, int count);
ZR_API ZrStatus zr_call_method(ZrVm *vm, int into, int receiver, const char *name, int count);

// Each of these three uses a run up. The host function that suspended it, if one did, returns or throws `value`.
// The first two cannot be used inside a host function.
ZR_API ZrStatus zr_resume(ZrVm *vm, int into, int run, int value);
ZR_API ZrStatus zr_resume_throwing(ZrVm *vm, int into, int run, int value);
ZR_API ZrStatus zr_cancel(ZrVm *vm, int run);

// ---- Values

ZR_API ZrType zr_type(const ZrVm *vm, int slot);

ZR_API ZrStatus zr_set_nil(ZrVm *vm, int into);
ZR_API ZrStatus zr_set_boolean(ZrVm *vm, int into, bool truth);
ZR_API ZrStatus zr_set_number(ZrVm *vm, int into, double number);
ZR_API ZrStatus zr_copy(ZrVm *vm, int into, int slot);

// The text is copied, and must be UTF-8.
ZR_API ZrStatus zr_set_string(ZrVm *vm, int into, const char *text);
ZR_API ZrStatus zr_set_string_sized(ZrVm *vm, int into, const char *text, size_t size);

// New and empty.
ZR_API ZrStatus zr_set_array(ZrVm *vm, int into);
ZR_API ZrStatus zr_set_object(ZrVm *vm, int into);
ZR_API ZrStatus zr_set_map(ZrVm *vm, int into);

// A member of the library or of a host module: "core" and "Fiber", "json" and "parse", "host:game" and "width".
ZR_API ZrStatus zr_import(ZrVm *vm, int into, const char *module, const char *name);

// These convert nothing. On failure they give false, 0 or "".
ZR_API ZrStatus zr_get_boolean(ZrVm *vm, int slot, bool *truth);
ZR_API ZrStatus zr_get_number(ZrVm *vm, int slot, double *number);

// A number that must be whole and lie from `least` to `most`.
ZR_API ZrStatus zr_get_integer(ZrVm *vm, int slot, int64_t least, int64_t most, int64_t *integer);

// A copy that ends in a zero byte. It lasts until this function reads the same slot again, or until the host function
// returns. If `size` is NULL, a string that holds a zero byte is an error.
ZR_API ZrStatus zr_get_string(ZrVm *vm, int slot, const char **text, size_t *size);

// As `len(container)`, `keys(container)` and `array.push(value)`.
ZR_API ZrStatus zr_get_length(ZrVm *vm, int container, size_t *length);
ZR_API ZrStatus zr_read_keys(ZrVm *vm, int into, int container);
ZR_API ZrStatus zr_push(ZrVm *vm, int array, int value);

// As `container[key]`, with the key in a slot.
ZR_API ZrStatus zr_read_item(ZrVm *vm, int into, int container, int key);
ZR_API ZrStatus zr_write_item(ZrVm *vm, int container, int key, int value);

// As `container[index]`.
ZR_API ZrStatus zr_read_index(ZrVm *vm, int into, int container, size_t index);
ZR_API ZrStatus zr_write_index(ZrVm *vm, int container, size_t index, int value);

// As `owner.name`. The members of a module are its exports, which cannot be written.
ZR_API ZrStatus zr_read_member(ZrVm *vm, int into, int owner, const char *name);
ZR_API ZrStatus zr_write_member(ZrVm *vm, int owner, const char *name, int value);

// A handle keeps a value, module or run alive until it is released. 0 is no handle, and releasing it does nothing.
typedef uint64_t ZrHandle;

ZR_API ZrStatus zr_keep(ZrVm *vm, int slot, ZrHandle *handle);
ZR_API ZrStatus zr_set_handle(ZrVm *vm, int into, ZrHandle handle);
ZR_API ZrStatus zr_release(ZrVm *vm, ZrHandle handle);

// ---- Host functions, classes and modules
//
// A host function finds its arguments in the slots from 0; a method has its instance there first. Once a call that it
// makes has failed, later ones do nothing and give the same status, and the failure goes on to the script whatever the
// function returns. Only zr_catch changes that, and never for a limit. No exception or longjmp may leave the function.

enum { ZR_ANY_COUNT = ZR_SLOT_COUNT - 1 };

// A list of these ends in a row of zeros. The machine copies what it needs.
typedef struct ZrFunction {
    const char *name;
    ZrStatus (*call)(ZrVm *vm, void *data); // for a method, `data` is the instance's payload
    int least, most;                        // how many arguments it takes, without the instance
} ZrFunction;

// A class is known by the address of this description, which must outlive the machine. Scripts can extend it.
//
// Each instance has a payload: zeroed memory, aligned to 16, that never moves. It is ready once the method `init` has
// returned ZR_OK, which it does at most once. Only then can other methods, and in the end `finalise`, be called.
// Without `init`, only the host can make instances.
typedef struct ZrClass {
    const char *name;
    size_t payload_size;
    const ZrFunction *methods;                      // may be NULL
    void (*finalise)(void *context, void *payload); // may be NULL; of the machine's functions it can use zr_release
} ZrClass;

// These add to a module whose name starts with "host:". A script gets the members that are there when it is loaded.
ZR_API ZrStatus zr_define(ZrVm *vm, const char *module, const char *name, int value);
ZR_API ZrStatus zr_define_functions(ZrVm *vm, const char *module, const ZrFunction *functions, void *data);
ZR_API ZrStatus zr_define_class(ZrVm *vm, const char *module, const ZrClass *description);

ZR_API ZrStatus zr_set_function(ZrVm *vm, int into, const ZrFunction *function, void *data);

// An instance that is ready without `init`. A payload lasts while a slot, a handle or a script holds its instance.
ZR_API ZrStatus zr_set_instance(ZrVm *vm, int into, const ZrClass *description, void **payload);
ZR_API ZrStatus zr_get_payload(ZrVm *vm, int slot, const ZrClass *description, void **payload);

// For a host function to return. They throw an Error with a message as printf makes it, or any value.
ZR_API ZrStatus zr_fail(ZrVm *vm, const char *format, ...) ZR_FORMAT_ARGUMENTS;
ZR_API ZrStatus zr_fail_with(ZrVm *vm, int value);

// For a host function to return. It suspends the run and gives ZR_SUSPENDED, and unless `run` is NULL a handle to
// resume it by. It is an error in `init`, and where other C code is waiting for the script.
ZR_API ZrStatus zr_suspend(ZrVm *vm, ZrHandle *run);

#ifdef __cplusplus
}
#endif

#endif
