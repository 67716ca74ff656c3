// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Envelopes_H
#define mri_Envelopes_H

#include "Buffer.H"
#include "Record.H"

#include <functional>

namespace mri
{

//- The magnetization, as envelopes and their carriers; see FieldView.
//  All memory is taken at the start, for the most groups that may arise.
class Envelopes
{
    static constexpr Index rowsAtOnce = 4096;

    Backend& backend_;

    //- Rows that hold spins, and all rows with the halo's and the padding
    Index nCells_;
    Index nRows_;
    bool single_;

    //- The row of each cell, in the order in which callers see them
    Buffer<Index> rowOfCell_;

    //- The envelopes, and room for as many again
    Buffer<StateNumber> field_;
    Buffer<StateNumber> scratch_;

    //- The carrier of each group, on the host and on the back end [rad/m]
    std::vector<Vec3> q_{Vec3{}};
    Buffer<Vec3> qBuffer_;

    //- Rows of the padding must hold numbers, since SIMD lanes work on them
    void clearPadding();

    FieldView viewOf(const Buffer<StateNumber>& numbers, Index width) const
    {
        FieldView view = backend_.layOut(numbers.data(), nRows_, width);
        view.single = single_;
        return view;
    }

    //- Floats need half the room, but M and some rows pass through as doubles
    std::size_t roomFor(Index maxGroups) const
    {
        const std::size_t width = widthFor(maxGroups);
        return single_ ? std::max(
                   {nRows_ * width / 2, std::min(nRows_, rowsAtOnce) * width,
                    3 * static_cast<std::size_t>(nRows_)})
                       : nRows_ * width;
    }

public:
    //- Added to the carrier of every transverse envelope [rad/m]
    Vec3 kappa;

    //- Rows that move with their spins hold each envelope times the helix of
    //  its carrier. The carriers then only tell the states apart.
    bool followSpins = false;

    //- Rows of several states start on cache lines
    static Index widthFor(Index nGroups)
    {
        return padded(2 * nEnvelopesOf(nGroups), nGroups == 1 ? 4 : 8);
    }

    Envelopes(
        Backend& backend, const std::vector<Index>& rowOfCell, Index nRows,
        Index maxGroups, bool single = false);

    Index nRows() const { return nRows_; }

    Index nGroups() const { return sizeOf(q_); }

    Index nStates() const { return 2 * nGroups() - 1; }

    Index width() const { return widthFor(nGroups()); }

    const std::vector<Vec3>& q() const { return q_; }

    FieldView field() const { return viewOf(field_, width()); }

    //- A second field, which any step may overwrite
    FieldView scratch(Index nGroups) const
    {
        return viewOf(scratch_, widthFor(nGroups));
    }

    FieldView scratch() const { return scratch(nGroups()); }

    const Buffer<StateNumber>& scratchBuffer() const { return scratch_; }

    //- Make the second field the first. Its padding need not be set.
    void keepScratch();

    CarriersView carriers() const
    {
        return {qBuffer_.data(), nGroups(), kappa};
    }

    //- The carriers as far as the flow moves them past the rows
    CarriersView driftingCarriers() const
    {
        return {followSpins ? nullptr : qBuffer_.data(), nGroups(), kappa};
    }

    CarriersView hostCarriers() const { return {q_.data(), nGroups(), kappa}; }

    //- Changes the meaning of the field, which must be set to match
    void setCarriers(const std::vector<Vec3>& q);

    //- Receives, or must fill, width() numbers for each of some cells
    using RowVisitor =
        std::function<void(Index firstCell, Index count, double* rows)>;

    void readRows(const RowVisitor& visit) const;
    void writeRows(const RowVisitor& fill);

    //- The rows of the present groups
    void transferRows(Record& record);
};

} // namespace mri

#endif
