// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Echo_H
#define mri_Echo_H

#include "History.H"
#include "Sample.H"

namespace mri
{

//- Turns settled views of the history into samples, which go to a sink
class Echo : public Listener
{
public:
    virtual Index nCoils() const = 0;
};

//- The sink must outlive the echo. Collective.
std::unique_ptr<Echo>
makeEcho(const History& history, const Spins& spins, SampleSink& sink);

} // namespace mri

#endif
