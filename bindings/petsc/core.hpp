// The routines of libcbalance for the width of PetscInt.
#pragma once

#include <cbalance.h>
#include <petscsys.h>

namespace cbalance::petsc::core {

#ifdef PETSC_USE_64BIT_INDICES
inline constexpr auto balance = cbalance_dbalance_64;
inline constexpr auto scale = cbalance_dscale_64;
inline constexpr auto apply_scale = cbalance_dapply_scale_64;
#else
inline constexpr auto balance = cbalance_dbalance;
inline constexpr auto scale = cbalance_dscale;
inline constexpr auto apply_scale = cbalance_dapply_scale;
#endif

} // namespace cbalance::petsc::core
