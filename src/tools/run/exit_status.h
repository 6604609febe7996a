// How a run ends, as the commands report it to the shell and the debug adapter to an editor.
#ifndef QZ_TOOLS_RUN_EXIT_STATUS_H
#define QZ_TOOLS_RUN_EXIT_STATUS_H

// A program may end with any other status through os.exit.
typedef enum { EXIT_DONE, EXIT_FAILED, EXIT_USAGE, EXIT_REJECTED, EXIT_LIMIT } ExitStatus;

#endif
