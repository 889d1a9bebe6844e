// All that the PETSc binding takes from behind the C interface.
#pragma once

#include "api/option_table.hpp"
#include "graph/totals.hpp"
#include "solve/distributed.hpp"
#include "solve/explain.hpp"
