// SPDX-License-Identifier: GPL-3.0-or-later

#include "Envelopes.H"

#include <algorithm>

namespace mri
{

Envelopes::Envelopes(
    Backend& backend, const std::vector<Index>& rowOfCell, Index nRows,
    Index maxGroups, bool single)
    : backend_(backend),
      nCells_(sizeOf(rowOfCell)),
      nRows_(padded(nRows)),
      single_(single),
      rowOfCell_(backend, rowOfCell),
      field_(backend, roomFor(maxGroups)),
      scratch_(backend, field_.size()),
      qBuffer_(backend, maxGroups)
{
    q_.reserve(maxGroups);
    qBuffer_.upload(q_);
}

void Envelopes::clearPadding()
{
    backend_.run(
        SetInflow{field(), nullptr, nCells_, {}}, padded(nCells_) - nCells_);
}

void Envelopes::keepScratch()
{
    std::swap(field_, scratch_);
    clearPadding();
}

void Envelopes::setCarriers(const std::vector<Vec3>& q)
{
    q_.assign(q.begin(), q.end());
    qBuffer_.upload(q_);
}

void Envelopes::readRows(const RowVisitor& visit) const
{
    std::vector<double> rows(static_cast<std::size_t>(rowsAtOnce) * width());
    for (Index first = 0; first < nCells_; first += rowsAtOnce)
    {
        const Index count = std::min(rowsAtOnce, nCells_ - first);
        backend_.run(
            PackRows{field(), rowOfCell_.data() + first, scratch_.data()},
            count);
        scratch_.download(
            rows.data(), static_cast<std::size_t>(count) * width());
        visit(first, count, rows.data());
    }
}

void Envelopes::writeRows(const RowVisitor& fill)
{
    std::vector<double> rows(static_cast<std::size_t>(rowsAtOnce) * width());
    for (Index first = 0; first < nCells_; first += rowsAtOnce)
    {
        const Index count = std::min(rowsAtOnce, nCells_ - first);
        fill(first, count, rows.data());
        scratch_.upload(rows.data(), static_cast<std::size_t>(count) * width());
        backend_.run(
            UnpackRows{
                field(), carriers(), rowOfCell_.data() + first, nullptr,
                scratch_.data()},
            count);
    }
    clearPadding();
}

void Envelopes::transferRows(Record& record)
{
    const RowVisitor transfer = [&](Index /*first*/, Index count, double* rows)
    { record.transfer(rows, static_cast<std::size_t>(count) * width()); };
    record.reading() ? writeRows(transfer) : readRows(transfer);
}

} // namespace mri
