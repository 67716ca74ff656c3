// SPDX-License-Identifier: GPL-3.0-or-later

#include "FlowTables.H"

#include "Error.H"
#include "files.H"
#include "pictures.H"
#include "runTool.H"

#include <algorithm>
#include <iomanip>

namespace mri
{
namespace
{

const char* const columns =
    "slice,contrast,repetition,phase,time,flowRate,cfdFlowRate,peakVelocity,"
    "cfdPeakVelocity,rmsError,voxels,aliasedVoxels,width";

} // namespace

std::string FlowTables::nextName() const
{
    return text("lumen", vessels_.size());
}

Index FlowTables::addVessel(const Gauge& gauge, const Placement& placement)
{
    vessels_.push_back(
        {gauge.name.empty() ? nextName() : harmless(gauge.name),
         placement.inCase(gauge.centre),
         transposeTimes(placement.axes, gauge.normal),
         gauge.area(),
         {}});
    return sizeOf(vessels_) - 1;
}

void FlowTables::add(
    std::optional<Index> vessel, const ImageData& image, const FrameTime& time,
    const FlowFigures& figures)
{
    (vessel ? vessels_[*vessel].rows : wholePlane_)
        .push_back(
            {{image.slice, image.contrast, image.repetition,
              image.cardiacPhase},
             time.mean,
             time.width,
             figures});
}

void FlowTables::writeRow(std::ostream& out, const Row& row)
{
    for (const int counter : row.counters)
    {
        out << counter << ',';
    }
    const FlowFigures& f = row.figures;
    out << std::setprecision(8) << row.time << ',' << f.rates[0] << ','
        << f.rates[1] << ',' << f.peaks[0] << ',' << f.peaks[1] << ','
        << f.rmsError << ',' << f.nVoxels << ',' << f.nAliased << ','
        << row.width;
    for (const double rate : f.earlierRates)
    {
        out << ',' << rate;
    }
    out << '\n';
}

void FlowTables::write(const std::string& folder) const
{
    if (wholePlane_.empty())
    {
        return;
    }
    std::ostringstream whole;
    for (const Row& row : wholePlane_)
    {
        writeRow(whole, row);
    }
    std::ostringstream each;
    std::ostringstream places;
    for (Index n = 0; n < sizeOf(vessels_); ++n)
    {
        const Vessel& vessel = vessels_[n];
        for (const Row& row : vessel.rows)
        {
            writeRow(each << n << ',', row);
        }
        places << n << ',' << vessel.name << ',' << vessel.area;
        for (const Vec3& v : {vessel.centre, vessel.normal + Vec3{}})
        {
            places << ',' << v.x << ',' << v.y << ',' << v.z;
        }
        places << '\n';
    }
    const auto store = [&](const char* name, const std::string& contents)
    {
        writeAtomically(
            folder + name, [&](std::ostream& out) { out << contents; });
    };
    const std::string header = text(
        columns, corrected()
                     ? ",uncorrectedFlowRate,concomitantCorrectedFlowRate\n"
                     : "\n");
    store("flow.csv", header + whole.str());
    store("vessels.csv", "vessel," + header + each.str());
    store(
        "vesselPlaces.csv", "vessel,name,area,x,y,z,nx,ny,nz\n" + places.str());
}

void FlowTables::plot(const std::string& path) const
{
    std::ostringstream data;
    std::ostringstream curves;
    for (Index n = 0; n < sizeOf(vessels_); ++n)
    {
        const Vessel& vessel = vessels_[n];
        if (std::isnan(vessel.rows.front().figures.rates[0]))
        {
            continue;
        }
        const bool curve = vessel.rows.size() > 1;
        data << "$v" << n << " << END\n";
        for (const Row& row : vessel.rows)
        {
            data << (curve ? row.time : n) << ' ' << 1e6 * row.figures.rates[0]
                 << ' ' << 1e6 * row.figures.rates[1] << '\n';
        }
        data << "END\n"
             << (curve
                     ? "set xlabel 'Time (s)'\n"
                     : text(
                         "set xlabel 'Vessel'\nset xtics 1\nset xrange [-0.5:",
                         vessels_.size(), "-0.5]\n"));
        curves << "$v" << n << " using 1:3 smooth unique with "
               << (curve ? "lines" : "points pt 6 ps 2.5") << " lw 2 lc "
               << n + 1 << " notitle, $v" << n
               << " using 1:2 with points pt 7 lc " << n + 1 << " title '"
               << vessel.name << "', ";
    }
    if (!curves.str().empty())
    {
        drawWithGnuplot(
            TemporaryFolder(), 900, 480,
            data.str() + "set title 'Dots: MRI. "
                + (vessels_.front().rows.size() > 1 ? "Lines" : "Rings")
                + ": CFD.'\nset ylabel "
                  "'Flow rate (ml/s)'\nset grid\nset key outside\nset offsets "
                  "0, 0, graph 0.05, graph 0.05\nplot "
                + curves.str() + "0 lc 'grey' notitle",
            path);
    }
}

void FlowTables::describeMean(std::ostream& log, const Vessel& vessel)
{
    // Only the frames of one cine have a mean that means something
    std::array<double, 2> sums{};
    for (Index phase = 0; phase < sizeOf(vessel.rows); ++phase)
    {
        const Row& row = vessel.rows[phase];
        if (row.counters.back() != phase || std::isnan(row.figures.rates[0]))
        {
            return;
        }
        sums = {sums[0] + row.figures.rates[0], sums[1] + row.figures.rates[1]};
    }
    if (vessel.rows.size() > 1)
    {
        log << std::setw(9) << "mean" << std::setw(19)
            << 1e6 * sums[0] / sizeOf(vessel.rows) << std::setw(10)
            << 1e6 * sums[1] / sizeOf(vessel.rows) << '\n';
    }
}

void FlowTables::describe(std::ostream& log, const Vessel& vessel)
{
    const auto tidy = [](double metres)
    { return std::round(1e4 * metres) / 10 + 0.0; };
    log << std::setprecision(1) << vessel.name << ": " << 1e6 * vessel.area
        << " mm2 at (" << tidy(vessel.centre.x) << ' ' << tidy(vessel.centre.y)
        << ' ' << tidy(vessel.centre.z) << ") mm\n"
        << std::setprecision(4);
    for (const Row& row : vessel.rows)
    {
        const FlowFigures& f = row.figures;
        log << std::setw(9) << row.time << std::setw(9) << row.width;
        for (const double rate : f.rates)
        {
            log << std::setw(10);
            std::isnan(f.rates[0]) ? log << '-' : log << 1e6 * rate;
        }
        log << std::setw(10) << f.peaks[0] << std::setw(10) << f.peaks[1]
            << std::setw(12) << f.rmsError;
        for (const double rate : f.earlierRates)
        {
            log << std::setw(13) << 1e6 * rate;
        }
        log
            << (f.nAliased > 0
                    ? text("  ", f.nAliased, " voxels aliased: raise venc\n")
                : f.nVoxels == 0 ? "  no voxel is half fluid\n"
                                 : "\n");
    }
    describeMean(log, vessel);
}

std::string FlowTables::log() const
{
    if (wholePlane_.empty())
    {
        return "";
    }
    std::ostringstream log;
    log << std::fixed
        << "     time    width    flow rate (ml/s)    peak speed (m/s)   rms "
           "error"
        << (corrected() ? "  uncorrected  concomitant\n" : "\n")
        << "      (s)      (s)       MRI       CFD       MRI       CFD       "
           "(m/s)"
        << (corrected() ? "       (ml/s)  only (ml/s)\n" : "\n");
    bool unmeasured = false;
    for (const Vessel& vessel : vessels_)
    {
        describe(log, vessel);
        unmeasured =
            unmeasured || std::isnan(vessel.rows.front().figures.rates[0]);
    }
    Index nAliased = 0;
    for (const Row& row : wholePlane_)
    {
        nAliased = std::max(nAliased, row.figures.nAliased);
    }
    log
        << (vessels_.empty() ? "No vessel is measured. In a 3D scan, name "
                               "planes in mriProperties.\n"
                             : "")
        << (unmeasured ? "A dash means that the scan does not encode the "
                         "velocity through that plane.\n"
                       : "")
        << (nAliased > 0 ? text(
                "Warning: a whole image has up to ", nAliased,
                " voxels aliased. Raise venc, or try -unwrap.\n")
                         : "");
    return log.str();
}

} // namespace mri
