// What is allowed, but likely a mistake: names that nothing reads, statements that nothing reaches, and code that would
// mean something else in other languages.
#ifndef QZ_QUARTZ_CHECK_WARNINGS_H
#define QZ_QUARTZ_CHECK_WARNINGS_H

#include "quartz/program/program.h"

// Looks at the entry file alone. The program must be free of errors, which could hide a use.
void qz_report_warnings(ResolvedProgram *program);

#endif
