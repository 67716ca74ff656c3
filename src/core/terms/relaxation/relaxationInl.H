// SPDX-License-Identifier: GPL-3.0-or-later

template<class L>
MRI_KERNEL void addRates(const Relaxation& term, Index i, Rates<L>& rates)
{
    rates.longitudinal = rates.longitudinal + load<L>(term.R1, i);
    rates.transverse = rates.transverse + load<L>(term.R2, i);
}
