#!/usr/bin/env bash
# Usage: launch.sh RANKS PROGRAM [ARGUMENT...]
# Runs an MPI program on this machine alone. MPIEXEC names another launcher than mpiexec.
set -euo pipefail

# These are for Open MPI, whose launcher reads PRTE_ from version 5 on. Other implementations ignore them.
# Messages go through shared memory. Start-up is held to loopback in version 4; 5 cannot start so.
export OMPI_MCA_plm=isolated OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
export OMPI_MCA_btl_vader_single_copy_mechanism=none
# There may be more ranks than cores.
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_hwloc_default_binding_policy=none
export OMPI_MCA_mpi_yield_when_idle=1 OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
if [[ $EUID -eq 0 ]]; then
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi
exec "${MPIEXEC:-mpiexec}" -n "$@"
