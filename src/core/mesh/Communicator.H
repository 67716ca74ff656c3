// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Communicator_H
#define mri_Communicator_H

#include "Mesh.H"

namespace mri
{

//- A Communicator passes data between the ranks of a parallel run. This base
//  class serves a single rank. Every call is collective, which means that all
//  ranks must make it.
class Communicator
{
public:
    using Message = std::vector<double>;

    virtual ~Communicator() = default;

    virtual int rank() const { return 0; }

    virtual int size() const { return 1; }

    //- Replace each value by its sum, or maximum, over the ranks
    virtual void sum(double* /*values*/, Index /*count*/) const {}

    virtual void max(double* /*values*/, Index /*count*/) const {}

    //- Send records of `width` numbers to each rank, itself included. Those for
    //  and from rank r begin at start[r] and end at start[r + 1].
    virtual void exchange(
        const double* send, const Index* sendStart, double* receive,
        const Index* receiveStart, Index width) const;

    double sumOf(double value) const;
    double maxOf(double value) const;

    //- Send a message of any length to each rank, and get one from each
    std::vector<Message> allToAll(const std::vector<Message>& messages) const;

    //- Hand a message across each coupling of the mesh
    std::vector<Message>
    swap(const Mesh& mesh, const std::vector<Message>& messages) const;
};

} // namespace mri

#endif
