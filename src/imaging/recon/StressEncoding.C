// SPDX-License-Identifier: GPL-3.0-or-later

#include "StressEncoding.H"

#include "eigenTypes.H"
#include "mriConstants.H"

namespace mri
{
namespace
{

using Vector7 = Eigen::Matrix<double, 7, 1>;
using Matrix7 = Eigen::Matrix<double, 7, 7>;

} // namespace

StressEncoding::StressEncoding(
    const ScanLayout& layout, int slice, int contrast)
    : axes_(layout.image.axes)
{
    const Vec3 reference = layout.centralLine(slice, contrast, 0).firstMoment;
    for (const Vec3& step : layout.momentSteps)
    {
        scale_ = std::max(scale_, twoPi * mag(reference + step));
    }
    for (const Vec3& step : layout.momentSteps)
    {
        const Vec3 k =
            (twoPi / (scale_ + 1e-30)) * (axes_ * (reference + step));
        rows_.push_back(
            {1, -k.x * k.x / 2, -k.y * k.y / 2, -k.z * k.z / 2, -k.x * k.y,
             -k.y * k.z, -k.z * k.x});
    }

    Matrix7 moments = Matrix7::Zero();
    for (const auto& row : rows_)
    {
        moments += Vector7(row.data()) * Vector7(row.data()).transpose();
    }

    // The sets decide a weighted sum of the stresses if little of it lies in
    // directions that they hardly tell
    const Eigen::SelfAdjointEigenSolver<Matrix7> directions(moments);
    const auto measures = [&](const Vector7& weights)
    {
        const Vector7 parts = directions.eigenvectors().transpose() * weights;
        return (directions.eigenvalues().array() < 1e-5).select(parts, 0).norm()
               < 0.05;
    };
    for (int part = 0; part < 6; ++part)
    {
        measured[part] = measures(Vector7::Unit(1 + part));
    }
    measuresEnergy =
        measures(Vector7::Unit(1) + Vector7::Unit(2) + Vector7::Unit(3));
}

StressEncoding::Stresses
StressEncoding::stresses(const std::vector<double>& magnitudes) const
{
    // The noise of a logarithm goes as one over the magnitude
    const double largest =
        *std::max_element(magnitudes.begin(), magnitudes.end()) + 1e-100;
    Matrix7 moments = 1e-9 * Matrix7::Identity();
    Vector7 products = Vector7::Zero();
    for (std::size_t set = 0; set < rows_.size(); ++set)
    {
        const Vector7 row(rows_[set].data());
        const double share = std::max(magnitudes[set] / largest, 1e-3);
        moments += share * share * row * row.transpose();
        products += share * share * std::log(share) * row;
    }
    const Vector7 fit =
        moments.llt().solve(products) / (scale_ * scale_ + 1e-30);
    return {fit[1], fit[2], fit[3], fit[4], fit[5], fit[6]};
}

StressEncoding::Stresses StressEncoding::partsOf(const Tensor3& stress) const
{
    const auto& [x, y, z] = axes_;
    return {dot(x, stress * x), dot(y, stress * y), dot(z, stress * z),
            dot(x, stress * y), dot(y, stress * z), dot(z, stress * x)};
}

} // namespace mri
