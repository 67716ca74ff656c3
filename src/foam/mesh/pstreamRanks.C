// SPDX-License-Identifier: GPL-3.0-or-later

#include "pstreamRanks.H"

#include "IPstream.H"
#include "OPstream.H"
#include "OSspecific.H"
#include "PstreamReduceOps.H"
#include "scalarField.H"

#include <functional>

namespace Foam
{

static_assert(
    std::is_same_v<scalar, double>,
    "blochFoam needs an OpenFOAM in double precision");

int pstreamRanks::rank() const
{
    return Pstream::myProcNo();
}

int pstreamRanks::size() const
{
    return Pstream::nProcs();
}

void pstreamRanks::sum(double* values, mri::Index count) const
{
    if (Pstream::parRun())
    {
        scalarField field(UList<scalar>(values, count));
        // Clang finds sumOp of a field ambiguous
        const auto add = [](const scalarField& a, const scalarField& b)
        {
            scalarField total(a);
            total += b;
            return total;
        };
        reduce(field, add);
        std::copy(field.begin(), field.end(), values);
    }
}

void pstreamRanks::max(double* values, mri::Index count) const
{
    for (mri::Index i = 0; i < count; ++i)
    {
        reduce(values[i], maxOp<scalar>());
    }
}

void pstreamRanks::exchange(
    const double* send, const mri::Index* sendStart, double* receive,
    const mri::Index* receiveStart, mri::Index width) const
{
    Communicator::exchange(send, sendStart, receive, receiveStart, width);
    if (!Pstream::parRun())
    {
        return;
    }

    const auto type = UPstream::commsTypes::nonBlocking;
    const std::streamsize recordBytes =
        width * static_cast<std::streamsize>(sizeof(double));
    const label firstRequest = UPstream::nRequests();
    for (int other = 0; other < size(); ++other)
    {
        if (other != rank() && receiveStart[other + 1] > receiveStart[other])
        {
            UIPstream::read(
                type, other,
                reinterpret_cast<char*>(receive)
                    + recordBytes * receiveStart[other],
                recordBytes * (receiveStart[other + 1] - receiveStart[other]));
        }
        if (other != rank() && sendStart[other + 1] > sendStart[other])
        {
            UOPstream::write(
                type, other,
                reinterpret_cast<const char*>(send)
                    + recordBytes * sendStart[other],
                recordBytes * (sendStart[other + 1] - sendStart[other]));
        }
    }
    UPstream::waitRequests(firstRequest);
}

mri::HostShare pstreamRanks::hostShare()
{
    const pstreamRanks ranks;
    const auto host =
        static_cast<double>(std::hash<std::string>()(hostName()) >> 12U);
    std::vector<double> hosts(ranks.size());
    hosts[ranks.rank()] = host;
    ranks.sum(hosts.data(), ranks.size());
    return {
        static_cast<int>(
            std::count(hosts.begin(), hosts.begin() + ranks.rank(), host)),
        static_cast<int>(std::count(hosts.begin(), hosts.end(), host))};
}

void pstreamRanks::barrier()
{
    returnReduce(label(0), sumOp<label>());
}

} // namespace Foam
