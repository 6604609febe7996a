// Puts the blocks in the order in which their code will stand: empty ones left out, cold ones last, and loops rotated.
//
// Loop rotation moves a header that tests for the end of its loop behind the loop's last block. The loop is then
// entered by a jump, but each iteration takes one branch rather than a branch and a jump.
#ifndef ZR_CODEGEN_TARGET_BLOCK_LAYOUT_H
#define ZR_CODEGEN_TARGET_BLOCK_LAYOUT_H

#include "codegen/target/plan.h"

// Sets plan->layout. It follows register allocation, which decides whether a block has code.
void zr_lay_out_blocks(Plan *plan);

#endif
