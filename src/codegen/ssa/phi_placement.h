// SSA construction: places the phis for the variables of a client that translates a register or stack machine.
//
// Phis are made on demand, much as by Braun and others, with no dominance frontiers. Reading a variable that the block
// has not set makes a phi without inputs. Once the graph is complete, each such phi reads the variable at the end of
// every predecessor, which may make more phis. Most turn out to have only one distinct input, and normalising removes
// them. So no block ever needs to be sealed.
#ifndef ZR_CODEGEN_SSA_PHI_PLACEMENT_H
#define ZR_CODEGEN_SSA_PHI_PLACEMENT_H

#include "codegen/ssa/graph.h"

// Gives the phis of variables their inputs. It must come before all else that is done to a finished graph.
void zr_place_phis(SsaGraph *graph);

#endif
