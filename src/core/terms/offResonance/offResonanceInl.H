// SPDX-License-Identifier: GPL-3.0-or-later

template<class L>
MRI_KERNEL void addRates(const OffResonance& term, Index i, Rates<L>& rates)
{
    rates.frequency = rates.frequency + load<L>(term.omega, i);
}
