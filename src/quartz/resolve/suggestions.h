// What may have been meant by a name that does not exist. Each function adds help to the error that was just reported.
#ifndef QZ_QUARTZ_RESOLVE_SUGGESTIONS_H
#define QZ_QUARTZ_RESOLVE_SUGGESTIONS_H

#include "quartz/resolve/resolver.h"

void qz_suggest_name(Resolver *resolver, Atom *name);
void qz_suggest_member(Resolver *resolver, const Symbol *module, Text member);

#endif
