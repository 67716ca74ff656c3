// SPDX-License-Identifier: GPL-3.0-or-later

#include "loopField.H"
#include "mriConstants.H"

namespace mri
{

Vec3 loopField(const Vec3& fromCentre, const Vec3& normal, double radius)
{
    // In radii, about the loop's axis
    const double z = dot(fromCentre, normal) / radius;
    const Vec3 outwards = (1 / radius) * fromCentre - z * normal;
    const double r = mag(outwards);

    // Squared distances to the far and the near side; the wire is 1 % thick
    const double far = (1 + r) * (1 + r) + z * z;
    const double near = std::fmax((1 - r) * (1 - r) + z * z, 1e-4);
    const double modulus = std::sqrt(std::fmax(1 - near / far, 0));
    const double K = std::comp_ellint_1(modulus);
    const double E = std::comp_ellint_2(modulus);
    const double axial = K + (1 - r * r - z * z) * E / near;
    const double radialOverR =
        r < 1e-5 ? 0 : z * ((1 + r * r + z * z) * E / near - K) / (r * r);
    return (1 / (pi * std::sqrt(far)))
           * (axial * normal + radialOverR * outwards);
}

std::complex<double> sensitivityOf(const Vec3& field, const Vec3& B0)
{
    Vec3 x = std::abs(B0.x) < 0.9 ? Vec3{1, 0, 0} : Vec3{0, 1, 0};
    x = x - dot(x, B0) * B0;
    x = (1 / mag(x)) * x;
    return {dot(field, x), -dot(field, cross(B0, x))};
}

} // namespace mri
