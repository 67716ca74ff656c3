// SPDX-License-Identifier: GPL-3.0-or-later

#include "OpeningBalance.H"

#include "Findings.H"

namespace mri
{

void OpeningBalance::add(
    const ImportedTime& time, const std::vector<Vec3>& places)
{
    ++nTimes_;
    for (const Vec3& velocity : time.velocity)
    {
        peakSpeed_ = std::max(peakSpeed_, mag(velocity));
    }
    for (std::size_t n = 0; n < patches_.size(); ++n)
    {
        for (Index face = patches_[n].start;
             face < patches_[n].start + patches_[n].size; ++face)
        {
            const Vec3 area = mesh_.shapeOf(face, places).area;
            const Vec3& onFace =
                time.boundaryVelocity[face - mesh_.nInternalFaces];
            areas_[n] += mag(area);
            inflows_[n] -= dot(
                area, isKnown(onFace) ? onFace
                                      : time.velocity[mesh_.faces[face].owner]);
        }
    }
}

void OpeningBalance::report(ImportedCase& log) const
{
    double in = 0;
    double out = 0;
    log.tell("Boundary");
    for (std::size_t n = 0; n < patches_.size(); ++n)
    {
        using Kind = ImportedPatch::Kind;
        const Kind kind = patches_[n].kind;
        const double inflow = kind == Kind::opening ? inflows_[n] / nTimes_ : 0;
        (inflow > 0 ? in : out) += std::abs(inflow);
        log.tell(text(
            "    ", std::left, std::setw(20), patches_[n].name, ' ',
            figure(areas_[n] / nTimes_, 1e-6), " mm2, ",
            kind == Kind::opening ? text(
                figure(std::abs(inflow), 1e-6),
                inflow > 0 ? " ml/s in" : " ml/s out")
            : kind == Kind::lids     ? "empty"
            : kind == Kind::slipWall ? "a wall with slip"
                                     : "a wall"));
    }
    const double most = std::max(in, out);
    log.tell(
        most > 0 ? text(
            "Balance: ", figure(in, 1e-6), " ml/s in and ", figure(out, 1e-6),
            " out (", std::showpos, std::fixed, std::setprecision(1),
            100 * (out - in) / most, " %)")
                 : "Warning: no opening is found, so nothing flows in or out.");
    if (std::abs(out - in) > 0.05 * most)
    {
        log.tell("Warning: the mean inflow and outflow differ by more than 5 "
                 "%. Unless the walls move, an opening is missing or the flow "
                 "has not converged.");
    }
    log.tell(text("Peak speed: ", figure(peakSpeed_), " m/s"));
    if (peakSpeed_ > 10 || peakSpeed_ < 0.01)
    {
        log.tell("Warning: that is an unlikely speed for blood. Check "
                 "-velocityScale.");
    }
}

} // namespace mri
