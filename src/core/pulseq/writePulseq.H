// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_writePulseq_H
#define mri_writePulseq_H

#include "Sequence.H"

#include <ostream>
#include <set>
#include <string>

namespace mri
{

//- Write a sequence in Pulseq's format 1.5, with its times as they are. Returns
//  a sentence on each thing that would keep a scanner from playing it.
std::set<std::string> writePulseq(std::ostream& out, const Sequence& sequence);

} // namespace mri

#endif
