// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Polyhedra_H
#define mri_Polyhedra_H

#include "Buffer.H"
#include "CellBounds.H"

namespace mri
{

//- Cells with plane faces, on the host. They are copies of the mesh's cells, or
//  the Boxes that are made of those.
struct Polyhedra
{
    struct Cell
    {
        Bounds bounds;

        //- [m^3]
        double volume = 0;

        bool isTissue = false;

        //- Whether paths can reach it; the others serve only its neighbours'
        //  fits
        bool isFitted = false;
    };

    struct FaceShape
    {
        //- [m] and [m^2]
        Vec3 centre;
        double area = 0;

        bool noSlip = false;
    };

    std::vector<Cell> cells;

    //- See CellsView
    std::vector<CellFrame> frames;
    std::vector<Index> faceStart{0};
    std::vector<PathFace> faces;
    std::vector<Vec3> details;

    //- For each of `faces`
    std::vector<FaceShape> shapes;

    //- The properties and coils of these cells
    Spins spins;

    Index size() const { return sizeOf(cells); }

    CellsView view() const
    {
        return {frames.data(), faceStart.data(), faces.data(), details.data()};
    }

    //- Add a face to the last cell
    void addFace(
        const Vec3& normal, const FaceShape& shape, Index across,
        const Vec3* detail)
    {
        faces.push_back(
            {normal, dot(normal, shape.centre), across,
             detail ? sizeOf(details) : -1});
        shapes.push_back(shape);
        if (detail)
        {
            details.push_back(*detail);
        }
    }
};

//- What kernels need of some Polyhedra, in a back end's memory
class PolyhedraBuffers
{
    Buffer<CellFrame> frames_;
    Buffer<Index> faceStart_;
    Buffer<PathFace> faces_;
    Buffer<Vec3> details_;

public:
    PolyhedraBuffers(Backend& backend, const Polyhedra& cells)
        : frames_(backend, cells.frames),
          faceStart_(backend, cells.faceStart),
          faces_(backend, cells.faces),
          details_(backend, cells.details)
    {
    }

    Index size() const { return sizeOf(frames_); }

    CellsView view() const
    {
        return {
            frames_.data(), faceStart_.data(), faces_.data(), details_.data()};
    }
};

} // namespace mri

#endif
