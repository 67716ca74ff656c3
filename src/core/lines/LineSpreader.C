// SPDX-License-Identifier: GPL-3.0-or-later

#include "LineSpreader.H"

namespace mri
{
namespace
{

//- Bins are spread in turns whose results have about so many numbers
constexpr std::size_t numbersInATurn = 1e6;

//- The points differ a little from bundle to bundle
template<class Type>
void makeAmpleRoom(Buffer<Type>& buffer, Backend& backend, std::size_t size)
{
    if (size > buffer.size())
    {
        buffer.makeRoom(backend, size + size / 8);
    }
}

} // namespace

double LineSpreader::bytesFor(
    double nPoints, double nNodes, double nCoils, double nSamples)
{
    // A slot has its arrays, and its point's place and numbers on the host
    constexpr double onHost = 8;
    const double nSlots =
        nPoints + (LineBin::slotsAtOnce - 1) * std::min(nNodes, nPoints);
    return sizeof(double)
               * (1.125 * nSlots * (SpreadSeries::sensitivities + 2 * nCoils)
                  + onHost * nSlots + numbersInATurn)
           + 2.125 * sizeof(Eigen::dcomplex) * nNodes * nSamples * nCoils;
}

void LineSpreader::begin(
    const LineGrid& grid, std::array<const double*, 2> positions)
{
    grid_ = &grid;
    positions_ = positions;
    const auto put = [this](auto& buffer, const auto& list)
    {
        makeAmpleRoom(buffer, backend_, list.size());
        buffer.upload(list);
    };
    put(bins_, grid.bins);
    put(pointOfSlot_, grid.pointOfSlot);
    put(binStart_, grid.binStart);
}

Eigen::MatrixXcd LineSpreader::sums(SpreadSeries step)
{
    const LineGrid& grid = *grid_;
    const auto& [first, second] = grid.axes;
    AddBins add{{first, second}, binStart_.data()};
    add.width = 2 * step.nSamples * step.nCoils;
    const Index nNumbers = padded(add.width * grid.nNodes());
    const std::size_t ofBin =
        static_cast<std::size_t>(add.width) * first.width * second.width;
    const auto binsInATurn = static_cast<Index>(std::min(
        std::max<std::size_t>(numbersInATurn / ofBin, 1), grid.bins.size()));
    makeAmpleRoom(room_, backend_, grid.pointOfSlot.size() * step.nArrays());
    makeAmpleRoom(ofNodes_, backend_, nNumbers);
    ofBins_.makeRoom(backend_, binsInATurn * ofBin);

    std::copy_n(add.axes, 2, step.axes);
    std::copy_n(std::exchange(positions_, {}).begin(), 2, step.positions);
    step.point = pointOfSlot_.data();
    step.room = room_.data();
    add.atNodes = step.atNodes = ofBins_.data();
    add.grid = ofNodes_.data();
    backend_.run(MixArrays{{}, add.grid}, nNumbers);
    for (; add.firstBin < sizeOf(grid.bins); add.firstBin = add.endOfBins)
    {
        add.endOfBins = std::min(add.firstBin + binsInATurn, sizeOf(grid.bins));
        step.bins = bins_.data() + add.firstBin;
        backend_.run(step, add.endOfBins - add.firstBin);

        add.firstNode = grid.nodeAt(grid.bins[add.firstBin].node);
        const Index lastNode =
            grid.nodeAt(grid.bins[add.endOfBins - 1].node)
            + grid.nodeAt({first.width - 1, second.width - 1});
        backend_.run(add, lastNode + 1 - add.firstNode);
    }

    onHost_.resize(add.width / 2, grid.nNodes());
    backend_.download(
        onHost_.data(), add.grid, sizeof(Eigen::dcomplex) * onHost_.size());
    return grid.transform(onHost_);
}

} // namespace mri
