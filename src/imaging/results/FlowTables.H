// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FlowTables_H
#define mri_FlowTables_H

#include "Comparison.H"
#include "FrameTime.H"

#include <optional>

namespace mri
{

//- Gathers the flow rates of all images, for flow.csv, vessels.csv,
//  vesselPlaces.csv, the plot and the log
class FlowTables
{
    struct Row
    {
        //- Slice, contrast, repetition and cardiac phase
        std::array<int, 4> counters;

        //- See FrameTime [s]
        double time;
        double width;

        FlowFigures figures;
    };

    struct Vessel
    {
        std::string name;

        //- In the case [m], and [m^2]
        Vec3 centre;
        Vec3 normal;
        double area;

        std::vector<Row> rows;
    };

    std::vector<Row> wholePlane_;
    std::vector<Vessel> vessels_;

    bool corrected() const
    {
        return !wholePlane_.front().figures.earlierRates.empty();
    }

    static void writeRow(std::ostream& out, const Row& row);
    static void describeMean(std::ostream& log, const Vessel& vessel);
    static void describe(std::ostream& log, const Vessel& vessel);

public:
    //- For a vessel that has none of its own
    std::string nextName() const;

    //- Returns its number
    Index addVessel(const Gauge& gauge, const Placement& placement);

    //- For a vessel, or for the whole plane if there is none
    void
    add(std::optional<Index> vessel, const ImageData& image,
        const FrameTime& time, const FlowFigures& figures);

    //- The folder's name ends in a slash
    void write(const std::string& folder) const;

    //- Each flow curve beside the CFD's. May throw Unavailable.
    void plot(const std::string& path) const;

    std::string log() const;
};

} // namespace mri

#endif
