// SPDX-License-Identifier: GPL-3.0-or-later

#include "background.H"

#include "eigenTypes.H"
#include "mriConstants.H"

#include <utility>

namespace mri
{
namespace
{

StrayPhase phaseAtEcho(const StrayField& field, const Acquisition& line)
{
    Clock from = pulseCentre(field.sequence, line.excitationNumber);
    StrayPhase phase;
    for (Index n = line.excitationNumber + 1; n < line.blockNumber; ++n)
    {
        if (const auto& pulse = field.sequence[n].pulse;
            pulse && pulse->use == PulseUse::refocusing)
        {
            const Clock centre = pulseCentre(field.sequence, n);
            phase.add(1, field.between(std::exchange(from, centre), centre, 0));
            phase.add(-2, StrayPhase(phase));
        }
    }
    phase.add(
        1, field.between(
               from,
               {line.blockNumber, line.window().sampleTime(line.centreSample)},
               0));
    return phase;
}

template<class Function>
void subtract(std::vector<double>& phases, const Function& phaseIn)
{
    for (std::size_t voxel = 0; voxel < phases.size(); ++voxel)
    {
        phases[voxel] = std::remainder(phases[voxel] - phaseIn(voxel), twoPi);
    }
}

//- Each voxel gets the most that it and its neighbours hold
std::vector<double> dilated(std::vector<double> values, const ImageGrid& grid)
{
    std::size_t stride = 1;
    for (int axis = 0; axis < 3; stride *= grid.size[axis++])
    {
        const std::vector<double> before = values;
        for (std::size_t voxel = 0; voxel < values.size(); ++voxel)
        {
            if (voxel / stride % grid.size[axis] > 0)
            {
                values[voxel] = std::max(values[voxel], before[voxel - stride]);
                values[voxel - stride] =
                    std::max(values[voxel - stride], before[voxel]);
            }
        }
    }
    return values;
}

} // namespace

std::vector<StrayPhase> concomitantPhases(
    const ImageData& data, const ScanLayout& layout,
    const VelocityEncoding& encoding, const StrayField& field)
{
    std::vector<StrayPhase> ofSets(layout.momentSteps.size());
    for (int set = 0; set < sizeOf(ofSets); ++set)
    {
        ofSets[set] = phaseAtEcho(
            field, layout.centralLine(data.slice, data.contrast, set));
    }
    std::vector<StrayPhase> ofPairs;
    for (const auto& pair : encoding.pairs)
    {
        ofPairs.emplace_back(ofSets[pair.to]).add(-1, ofSets[pair.from]);
    }
    return ofPairs;
}

void removePhases(
    Image& image, const ImageGrid& grid, const VelocityEncoding& encoding,
    const std::vector<StrayPhase>& ofPairs)
{
    for (std::size_t n = 0; n < image.phases.size(); ++n)
    {
        subtract(
            image.phases[n], [&](std::size_t voxel)
            { return ofPairs[n].at(grid.centreOf(voxel)); });
    }
    findVelocity(image, encoding);
}

std::vector<std::size_t> stillVoxels(
    const Image& image, const ImageGrid& grid,
    const std::vector<double>& fluidFraction)
{
    const std::vector<double> near =
        dilated(dilated(fluidFraction, grid), grid);
    std::vector<std::size_t> voxels;
    double sum = 1e-100;
    double squares = 0;
    for (std::size_t voxel = 0; voxel < near.size(); ++voxel)
    {
        if (near[voxel] == 0)
        {
            voxels.push_back(voxel);
            sum += image.magnitude[voxel];
            squares += image.magnitude[voxel] * image.magnitude[voxel];
        }
    }

    // Weighted by itself, the mean magnitude is the tissue's and not the air's
    const auto isDark = [&](std::size_t voxel)
    { return image.magnitude[voxel] < 0.6 * squares / sum; };
    voxels.erase(
        std::remove_if(voxels.begin(), voxels.end(), isDark), voxels.end());
    return voxels;
}

void removeFittedPhase(
    Image& image, const ImageGrid& grid, const VelocityEncoding& encoding,
    const std::vector<std::size_t>& still)
{
    const auto termsAt = [&](std::size_t voxel)
    {
        const Vec3 r = (1 / grid.spacing[0])
                       * (grid.axes * (grid.centreOf(voxel) - grid.centre));
        return Eigen::Vector4d(1, r.x, r.y, r.z);
    };
    for (std::vector<double>& phases : image.phases)
    {
        // The fit starts from the mean, about which it unwraps
        Complex mean;
        for (const std::size_t voxel : still)
        {
            mean += std::polar(image.magnitude[voxel], phases[voxel]);
        }
        Eigen::Vector4d plane(std::arg(mean), 0, 0, 0);
        for (int pass = 0; pass < 4; ++pass)
        {
            Eigen::Matrix4d moments = Eigen::Matrix4d::Zero();
            Eigen::Vector4d products = Eigen::Vector4d::Zero();
            for (const std::size_t voxel : still)
            {
                // Later passes trust less what lies far off, as the vessel's
                // ghosts do
                const Eigen::Vector4d terms = termsAt(voxel);
                const double misfit =
                    std::remainder(phases[voxel] - plane.dot(terms), twoPi);
                const double weight =
                    image.magnitude[voxel]
                    / (pass > 0 ? std::hypot(misfit, 0.01) : 1);
                moments += weight * terms * terms.transpose();
                products += weight * misfit * terms;
            }
            moments.diagonal().array() += 1e-9 * moments(0, 0) + 1e-100;
            plane += moments.llt().solve(products);
        }
        subtract(
            phases,
            [&](std::size_t voxel) { return plane.dot(termsAt(voxel)); });
    }
    findVelocity(image, encoding);
}

double shareOfVenc(
    const Image& image, const VelocityEncoding& encoding,
    const std::vector<std::size_t>& voxels)
{
    double squares = 0;
    for (const auto& component : encoding.components)
    {
        for (const std::size_t voxel : voxels)
        {
            squares += std::pow(
                dot(image.velocity[voxel], component.direction)
                    / component.venc,
                2);
        }
    }
    return std::sqrt(
        squares / std::max(sizeOf(voxels) * sizeOf(encoding.components), 1));
}

} // namespace mri
