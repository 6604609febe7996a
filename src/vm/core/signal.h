// How failure travels. The running machine never jumps in C. Whatever cannot finish sets a signal in the machine and
// returns VALUE_FAILED, which its callers pass up until the interpreter acts on it. A throw, a switch of fiber and a
// limit all go that way, so C++ hosts and WebAssembly need nothing special.
#ifndef ZR_VM_CORE_SIGNAL_H
#define ZR_VM_CORE_SIGNAL_H

// How a run has ended, or why it is paused.
typedef enum {
    STATUS_OK,
    STATUS_ERROR,    // a throw that nothing caught
    STATUS_REJECTED, // the bytecode did not verify, or an import is missing
    STATUS_HALTED,   // by Halt or os.exit
    STATUS_SUSPENDED,
    STATUS_OUT_OF_MEMORY,
    STATUS_OUT_OF_FUEL,
    STATUS_TIMED_OUT,
    STATUS_INTERRUPTED,
} Status;

// Why something returned VALUE_FAILED.
typedef enum {
    SIGNAL_NONE,
    SIGNAL_THROW,  // `signal_value` is thrown
    SIGNAL_YIELD,  // the running fiber yields `signal_value`
    SIGNAL_RESUME, // `signal_fiber` is resumed with `signal_value`
    SIGNAL_PAUSE,  // the run ends with `status`, and can go on at the running frame's instruction
    SIGNAL_STOP,   // the run ends with `status` for good; nothing can catch it
} Signal;

#endif
