#include "vm/objects/cell.h"

Value zr_new_cell(ZrVm *vm, Value value) {
    Cell *cell = allocate(vm, KIND_CELL, sizeof(Cell), &value, 1);
    if (!cell) return VALUE_FAILED;
    initialise_slot(vm, &cell->value, value);
    return reference_value(cell);
}
