// SPDX-License-Identifier: GPL-3.0-or-later

#include "Echo.H"

#include "CellEcho.H"

namespace mri
{

std::unique_ptr<Echo>
makeEcho(const History& history, const Spins& spins, SampleSink& sink)
{
    return std::make_unique<CellEcho>(history, spins, sink);
}

} // namespace mri
