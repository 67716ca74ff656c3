// SPDX-License-Identifier: GPL-3.0-or-later

#include "lengthUnit.H"

#include "Error.H"

#include <algorithm>
#include <iomanip>

namespace mri
{

LengthUnit::LengthUnit(
    double length, double width, double nu, const char* advice)
{
    width = std::min(width, length);

    // Water and blood have 0.7 to 7 mm^2/s, and the squares of the units are a
    // hundred apart
    const auto suits = [nu](double unit)
    { return nu * unit * unit > 6e-7 && nu * unit * unit < 2e-5; };
    const bool tooLong = length > largestLikelyMesh;
    const bool tooWide = width > 0.1;
    if (!tooLong && !tooWide)
    {
        return;
    }
    const std::string size = text(
        std::setprecision(3), "the mesh is ", length, " long and about ", width,
        " wide");
    const bool byViscosity = suits(1e-2) || suits(1e-3);
    if (!tooLong && !byViscosity)
    {
        warning = size
                  + ", which is taken to be metres. If it is centimetres, give "
                    "-scale 0.01, or for millimetres -scale 0.001.";
        return;
    }

    // A scanner resolves no vessel below a millimetre
    const bool centimetres = byViscosity ? suits(1e-2) : width < 1;
    metres = centimetres ? 1e-2 : 1e-3;
    warning = text(
        size, byViscosity ? text(", and nu is ", nu) : "",
        ", so it is taken to be in ",
        centimetres ? "centimetres, and the velocity in cm/s. For millimetres, "
                      "give -scale 0.001."
                    : "millimetres, and the velocity in mm/s. For centimetres, "
                      "give -scale 0.01.",
        advice);
}

} // namespace mri
