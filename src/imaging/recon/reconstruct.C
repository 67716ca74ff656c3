// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "cfl.H"
#include "eigenTypes.H"
#include "mriConstants.H"
#include "reconstruct.H"
#include "runTool.H"

#include <fftw3.h>

namespace mri
{
namespace
{

using CoilImages = std::vector<std::vector<Complex>>;

//- Call visit(index in `grid`, index in an FFT of `whole`, which has its centre
//  first) for each voxel of `grid`
template<class Visitor>
void forEachShifted(
    const ImageGrid& grid, const ImageGrid& whole, const Visitor& visit)
{
    const auto wrapped = [&](Index i, int axis)
    { return (i - grid.middle(axis) + whole.size[axis]) % whole.size[axis]; };
    for (Index k = 0; k < grid.size[2]; ++k)
    {
        for (Index j = 0; j < grid.size[1]; ++j)
        {
            for (Index i = 0; i < grid.size[0]; ++i)
            {
                visit(
                    grid.index(i, j, k),
                    whole.index(wrapped(i, 0), wrapped(j, 1), wrapped(k, 2)));
            }
        }
    }
}

void transformInPlace(
    std::vector<Complex>& values, const ImageGrid& grid, int direction)
{
    auto* data = reinterpret_cast<fftw_complex*>(values.data());
    const std::unique_ptr<fftw_plan_s, void (*)(fftw_plan)> plan(
        fftw_plan_dft_3d(
            grid.size[2], grid.size[1], grid.size[0], data, data, direction,
            FFTW_ESTIMATE),
        fftw_destroy_plan);
    fftw_execute(plan.get());
}

CoilImages transformGrid(const KSpace& kSpace, const ScanLayout& layout)
{
    const ImageGrid& whole = layout.encoded;
    std::vector<Complex> work(whole.nVoxels());
    const double scale =
        1 / (static_cast<double>(whole.nVoxels()) * whole.voxelVolume());

    CoilImages images;
    for (const std::vector<Complex>& coil : kSpace.coils)
    {
        forEachShifted(
            whole, whole,
            [&](std::size_t centred, std::size_t shifted)
            { work[shifted] = coil[centred]; });
        transformInPlace(work, whole, FFTW_BACKWARD);
        std::vector<Complex>& image =
            images.emplace_back(layout.image.nVoxels());
        forEachShifted(
            layout.image, whole,
            [&](std::size_t centred, std::size_t shifted)
            { image[centred] = scale * work[shifted]; });
    }
    return images;
}

CoilImages transformShots(const KSpace& kSpace, const ScanLayout& layout)
{
    const ImageGrid& grid = layout.image;
    const TemporaryFolder folder;
    CflArray trajectory;
    trajectory.append(kSpace.trajectory);
    trajectory.write(folder / "trajectory", {3, kSpace.trajectory.size()});

    // BART's transform is unitary, and works in single precision
    const auto scale = static_cast<float>(
        1 / (std::sqrt(grid.nVoxels()) * grid.voxelVolume()));
    CflArray samples;
    for (const std::vector<Complex>& coil : kSpace.coils)
    {
        samples.append(coil);
    }
    for (std::complex<float>& value : samples.values)
    {
        value *= scale;
    }
    samples.write(
        folder / "kspace",
        {1, kSpace.trajectory.size(), 1, kSpace.coils.size()});

    runTool(
        folder.path(),
        {"bart", "nufft", "-i", "-l", "0.01", "-d",
         text(grid.size[0], ':', grid.size[1], ':', grid.size[2]), "trajectory",
         "kspace", "image"},
        "bart");
    const CflArray result =
        CflArray::read(folder / "image", grid.nVoxels() * kSpace.coils.size());
    CoilImages images;
    for (std::size_t coil = 0; coil < kSpace.coils.size(); ++coil)
    {
        images.emplace_back(
            &result.values[coil * grid.nVoxels()],
            result.values.data() + (coil + 1) * grid.nVoxels());
    }
    return images;
}

} // namespace

VelocityEncoding::VelocityEncoding(const ScanLayout& layout)
    : momentSteps_(layout.momentSteps)
{
    Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
    for (const Vec3& step : momentSteps_)
    {
        moments += toEigen(step) * toEigen(step).transpose();
    }
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(moments);
    const double smallest = 1e-3 * solver.eigenvalues().maxCoeff();
    const Eigen::Vector3d inverses = solver.eigenvalues().unaryExpr(
        [&](double value) { return value > smallest ? 1 / value : 0; });
    const Eigen::Matrix3d inverse = solver.eigenvectors()
                                    * inverses.asDiagonal()
                                    * solver.eigenvectors().transpose();
    for (const Vec3& step : momentSteps_)
    {
        perRadian_.push_back(toVec3(inverse * toEigen(step) / -twoPi));
    }

    // What is left of each of the image's axes in the space that is measured
    Eigen::Matrix3d projection = inverse * moments;
    const char* const names[] = {"read", "phase", "slice"};
    for (int axis = 0; axis < 3; ++axis)
    {
        const Eigen::Vector3d part =
            projection * toEigen(layout.image.direction(axis));
        if (part.norm() < 0.5)
        {
            continue;
        }
        const Eigen::Vector3d direction = part.normalized();
        projection -= direction * direction.transpose();
        double steepest = 0;
        for (const Vec3& step : momentSteps_)
        {
            steepest =
                std::max(steepest, std::abs(dot(step, toVec3(direction))));
        }
        components.push_back(
            {part.norm() > 0.999 ? names[axis]
                                 : text("oblique", components.size() + 1),
             toVec3(direction), 0.5 / steepest});
    }
}

bool VelocityEncoding::aliases(const Vec3& velocity) const
{
    return std::any_of(
        momentSteps_.begin(), momentSteps_.end(),
        [&](const Vec3& step) { return std::abs(dot(step, velocity)) > 0.5; });
}

std::vector<double> lineShares(
    const std::vector<double>& a, const std::vector<double>& b,
    const ImageGrid& grid)
{
    std::vector<Complex> first(a.begin(), a.end());
    std::vector<Complex> second(b.begin(), b.end());
    transformInPlace(first, grid, FFTW_FORWARD);
    transformInPlace(second, grid, FFTW_FORWARD);
    std::vector<double> shares(grid.nVoxels() / grid.size[0]);
    forEachShifted(
        grid, grid,
        [&](std::size_t centred, std::size_t shifted)
        {
            shares[centred / grid.size[0]] +=
                (first[shifted] * std::conj(second[shifted])).real();
        });
    return shares;
}

Image reconstruct(
    const ImageData& data, const ScanLayout& layout,
    const VelocityEncoding& encoding)
{
    const auto transform =
        layout.kSpace.cartesian ? transformGrid : transformShots;
    const CoilImages reference = transform(data.sets.front(), layout);

    // Weighting by the reference's conjugate cancels the phase of each coil
    const auto combined = [&](const CoilImages& coils, std::size_t voxel)
    {
        Complex sum;
        for (std::size_t coil = 0; coil < coils.size(); ++coil)
        {
            sum += coils[coil][voxel] * std::conj(reference[coil][voxel]);
        }
        return sum;
    };

    Image image;
    for (std::size_t voxel = 0; voxel < layout.image.nVoxels(); ++voxel)
    {
        image.magnitude.push_back(std::sqrt(combined(reference, voxel).real()));
    }
    image.velocity.resize(
        encoding.components.empty() ? 0 : layout.image.nVoxels());
    for (std::size_t set = 1; !image.velocity.empty() && set < data.sets.size();
         ++set)
    {
        const CoilImages encoded = transform(data.sets[set], layout);
        for (std::size_t voxel = 0; voxel < image.velocity.size(); ++voxel)
        {
            image.velocity[voxel] +=
                encoding.velocity(set, std::arg(combined(encoded, voxel)));
        }
    }
    return image;
}

} // namespace mri
