// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CellPacker_H
#define mri_CellPacker_H

#include "CellBounds.H"
#include "Neighbours.H"

#include <cstring>

namespace mri
{

// Cells travel between ranks as these records of doubles: a CellRecord, a
// FaceRecord for each face, and the values of the spins.

struct CellRecord
{
    double key;
    double nFaces;
    double isTissue;
    double isFitted;
    double volume;
    CellFrame frame;
    Bounds bounds;
};

struct FaceRecord
{
    Vec3 normal;
    Vec3 centre;
    double area;

    //- A key, or PathFace::open or wall
    double across;

    double noSlip = 0;
    double hasDetail = 0;
    Vec3 detail{};
};

template<class Numbers>
void putRecord(Communicator::Message& message, const Numbers& record)
{
    message.resize(message.size() + sizeof(Numbers) / sizeof(double));
    std::memcpy(
        &*(message.end() - sizeof(Numbers) / sizeof(double)), &record,
        sizeof(Numbers));
}

template<class Numbers>
Numbers takeRecord(const double*& next)
{
    Numbers record{};
    std::memcpy(static_cast<void*>(&record), next, sizeof(Numbers));
    next += sizeof(Numbers) / sizeof(double);
    return record;
}

//- A number for each of some cells, by their keys
class KeyTable
{
    //- For the box of tissue and then for each rank, by the cell
    std::vector<std::vector<Index>> numbers_;

public:
    void set(double key, Index number);

    //- -1 if none has been set
    Index find(double key) const;
};

//- Describes this rank's cells
class CellPacker
{
    const Domain& domain_;
    Spins spins_;
    const CellFaces cellFaces_;
    const Neighbours neighbours_;
    const std::vector<Index> inBox_;

    std::vector<FaceRecord> facesInMesh(Index cell) const;
    std::vector<FaceRecord> facesInTissue(Index cell) const;

public:
    //- Collective
    CellPacker(const Domain& domain, Spins spins);

    std::size_t mostFacesOf(Index cell) const;

    void pack(
        Index cell, const Bounds& bounds, bool isFitted,
        Communicator::Message& message);
};

} // namespace mri

#endif
