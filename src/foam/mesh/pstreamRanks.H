// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_pstreamRanks_H
#define blochFoam_pstreamRanks_H

#include "Backend.H"
#include "Communicator.H"

namespace Foam
{

//- The core's communication, through Pstream
class pstreamRanks : public mri::Communicator
{
public:
    int rank() const override;
    int size() const override;
    void sum(double* values, mri::Index count) const override;
    void max(double* values, mri::Index count) const override;
    void exchange(
        const double* send, const mri::Index* sendStart, double* receive,
        const mri::Index* receiveStart, mri::Index width) const override;

    //- Collective
    static mri::HostShare hostShare();

    //- Wait for all ranks
    static void barrier();
};

} // namespace Foam

#endif
