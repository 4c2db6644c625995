// hierarchy_move(): puts a row at a place among its new siblings.
#include "move/move.h"

namespace hierarchy::functions {

HIERARCHY_SCALAR_FUNCTION(hierarchy_move, kMove, move::move_row)

}  // namespace hierarchy::functions
