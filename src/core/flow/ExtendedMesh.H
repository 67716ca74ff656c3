// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ExtendedMesh_H
#define mri_ExtendedMesh_H

#include "Spins.H"
#include "openings.H"

namespace mri
{

//- An ExtendedMesh continues each inlet and outlet of a mesh as a straight
//  vessel, along the opening's mean normal. Every face of an opening gets a
//  column of prisms, on its own rank. A column has the spins and the turbulence
//  of the cell behind its face, and follows that cell if the mesh moves. The
//  mesh's own cells and faces keep their numbers.
class ExtendedMesh : public Mesh
{
    struct Column
    {
        OpeningFace base;

        //- The numbers of its first cell, and of the face that ends that
        Index firstCell = 0;
        Index firstFace = 0;
    };

    //- A face between two columns, or on the wall of the vessel
    struct Side
    {
        Index column = 0;
        Index edge = 0;
        Index layer = 0;

        //- As in Face
        Index neighbour = boundary;
    };

    const Mesh& mesh_;

    //- For each opening, the distance of each face of a column from it [m]
    std::vector<std::vector<double>> depths_;

    std::vector<Column> columns_;

    //- These give the column of each new cell, and of each of the mesh's faces
    //  (-1 if it has none).
    std::vector<Index> columnOfCell_;
    std::vector<Index> columnOfFace_;

    //- The faces across the columns come first, one for each new cell
    std::vector<Side> sides_;
    std::vector<Coupling> couplings_;

    const Column& columnOf(Index cell) const
    {
        return columns_[columnOfCell_[cell - mesh_.nCells()]];
    }

    Interval depthsOf(Index cell) const;

    Index firstSide() const { return mesh_.nFaces() + sizeOf(columnOfCell_); }

    void
    addSides(const std::vector<OpeningFace>& all, const Communicator& ranks);

public:
    //- Each prism is `growth` times as long as the one before, up to a limit.
    //  Collective.
    ExtendedMesh(
        const Mesh& mesh, const FlowSurvey& survey, double length,
        double growth, const Communicator& ranks);

    //- The faces of the mesh that have a column
    std::vector<Index> openingFaces() const;

    //- Lengthen a list for the mesh's cells. A column is like the cell that it
    //  starts from, and an empty list stays empty.
    template<class Type>
    void extend(std::vector<Type>& values) const
    {
        for (Index cell = mesh_.nCells(); !values.empty() && cell < nCells();
             ++cell)
        {
            values.push_back(
                values[mesh_.face(columnOf(cell).base.face).owner]);
        }
    }

    //- Lengthen all properties except the coils. What entered by an opening now
    //  enters at the end of its added vessel.
    void extend(Spins& spins) const;

    //- Each column carries the flux of its face, straight on
    void extend(FlowField& field) const;

    Index nCells() const override
    {
        return mesh_.nCells() + sizeOf(columnOfCell_);
    }

    Index nFaces() const override { return firstSide() + sizeOf(sides_); }

    Vec3 centre(Index cell) const override;
    double volume(Index cell) const override;
    Tensor3 spread(Index cell) const override;
    Face face(Index face) const override;
    std::vector<Vec3> corners(Index face) const override;

    const std::vector<Coupling>& couplings() const override
    {
        return couplings_;
    }
};

//- An ExtendedFlow continues a flow into an ExtendedMesh. Both must outlive it.
class ExtendedFlow : public Flow
{
    const ExtendedMesh& mesh_;
    const Flow& flow_;

public:
    ExtendedFlow(const ExtendedMesh& mesh, const Flow& flow)
        : mesh_(mesh), flow_(flow)
    {
    }

    FlowField field(Index number) const override
    {
        FlowField whole = flow_.field(number);
        mesh_.extend(whole);
        return whole;
    }

    FlowBlend at(double time) const override { return flow_.at(time); }

    int nTerms() const override { return flow_.nTerms(); }

    bool constant() const override { return flow_.constant(); }

    bool live() const override { return flow_.live(); }

    double period() const override { return flow_.period(); }

    Heartbeat heartbeat() const override { return flow_.heartbeat(); }

    double departure() const override { return flow_.departure(); }

    double nextKnot(double time) const override { return flow_.nextKnot(time); }

    double nextCorner(double time) const override
    {
        return flow_.nextCorner(time);
    }

    std::optional<FlowBlend> meanOver(double begin, double end) const override
    {
        return flow_.meanOver(begin, end);
    }

    double longestStep() const override { return flow_.longestStep(); }
};

} // namespace mri

#endif
