// SPDX-License-Identifier: GPL-3.0-or-later

#include "describeLayout.H"

#include "Error.H"
#include "VelocityEncoding.H"
#include "mriConstants.H"
#include "reportRow.H"

#include <iomanip>
#include <set>

namespace mri
{
namespace
{

std::string roles(const ScanLayout& layout)
{
    const char* const names[] = {
        "of the image", "of noise", "navigators", "for calibration", "off"};
    std::map<std::string, Index> counts;
    for (const ScanLayout::Entry& entry : layout.readouts)
    {
        ++counts
            [entry.unplaced        ? "with no place"
             : entry.correctsPhase ? "navigators of the echo train"
                                   : names[static_cast<int>(entry.kind)]];
    }
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [name, count] : counts)
    {
        parts.push_back(text(count, ' ', name));
    }
    return joined(parts);
}

std::string counters(const ScanLayout& layout)
{
    std::vector<std::string> parts;
    for (const auto& [name, counter] :
         {std::pair{"slices", &Counters::slice},
          {"contrasts", &Counters::contrast},
          {"cardiac phases", &Counters::cardiacPhase},
          {"repetitions", &Counters::repetition},
          {"averages", &Counters::average},
          {"sets", &Counters::set}})
    {
        std::set<int> values;
        for (const ScanLayout::Entry& entry : layout.readouts)
        {
            if (entry.imaging())
            {
                values.insert(entry.counters.*counter);
            }
        }
        if (values.size() > 1)
        {
            parts.push_back(text(values.size(), ' ', name));
        }
    }
    return parts.empty() ? "one image" : joined(parts);
}

Vec3 tidy(const Vec3& v, double least)
{
    const auto kept = [least](double value)
    { return std::abs(value) < least ? 0 : value; };
    return {kept(v.x), kept(v.y), kept(v.z)};
}

} // namespace

std::string triple(const Vec3& v, double unit)
{
    return text(
        std::setprecision(4), v.x / unit, ' ', v.y / unit, ' ', v.z / unit);
}

std::string describeLayout(const ScanLayout& layout)
{
    if (!layout.kSpace.makesImage())
    {
        const bool excited = std::any_of(
            layout.readouts.begin(), layout.readouts.end(),
            [](const ScanLayout::Entry& entry) { return entry.imaging(); });
        return reportRow(
            "image", excited ? "none, since the readouts do not encode two axes"
                             : "none, since no readout follows a pulse whose "
                               "use is excitation");
    }
    const ImageGrid grid = layout.imageOf(0);
    std::string rows =
        reportRow("readouts", roles(layout))
        + reportRow(
            "image",
            text(
                layout.kSpace.cartesian ? "Cartesian, " : "not Cartesian, ",
                grid.size[0], " x ", grid.size[1], " x ", grid.size[2],
                grid.size[0] < layout.encoded.size[0]
                    ? text(", cut from readouts of ", layout.encoded.size[0])
                    : ""))
        + reportRow(
            "voxel",
            triple({grid.spacing[0], grid.spacing[1], grid.spacing[2]}, 1e-3)
                + (layout.selective ? " mm" : " mm; a projection"))
        + reportRow(
            "centre",
            triple(tidy(grid.centre, 1e-6), 1e-3) + " mm on the scan's axes")
        + reportRow(
            "read; phase", triple(tidy(grid.axes.x, 1e-5), 1) + "; "
                               + triple(tidy(grid.axes.y, 1e-5), 1))
        + reportRow("counters", counters(layout));
    const VelocityEncoding encoding(layout);
    double leastVenc = unlimited;
    for (const auto& component : encoding.components)
    {
        leastVenc = std::min(leastVenc, component.venc);
        rows += reportRow(
            "venc", text(
                        std::setprecision(4), component.venc, " m/s, ",
                        component.name));
    }
    if (encoding.safeSpeed() < 0.99 * leastVenc)
    {
        rows += reportRow(
            "venc", text(
                        std::setprecision(4), encoding.safeSpeed(),
                        " m/s, in the direction that aliases first"));
    }
    for (const std::string& note : layout.notes)
    {
        rows += "Warning: " + note + '\n';
    }
    return rows;
}

} // namespace mri
