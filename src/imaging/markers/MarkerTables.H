// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MarkerTables_H
#define mri_MarkerTables_H

#include "markers.H"

namespace mri
{

//- Gathers the markers of all series, for their files, the plot and the log
class MarkerTables
{
public:
    struct Row
    {
        Marker cfd;

        //- With each seed of the noise
        std::vector<Marker> scans;

        //- Over those; the standard deviation is NaN for one seed
        double mean() const;
        double spread() const;

        //- Such as "inlet" or "inlet-left+right". Each name passes `shown`.
        std::string site(std::string (*shown)(std::string)) const;

        //- That in which a clinic reads the marker, and its size in SI units
        std::pair<std::string, double> usualUnit() const;
    };

    //- Without those that neither the scan nor the CFD has
    std::vector<Row> rows;

    //- Of one series: a list for each seed
    void
    add(const std::vector<std::vector<Marker>>& scans,
        const std::vector<Marker>& cfd);

    //- The folder's name ends in a slash
    void write(const std::string& folder, unsigned firstSeed) const;

    //- The curves of one marker; false if it has none. May throw Unavailable.
    bool plot(
        const std::string& path, const std::string& marker,
        const std::string& label) const;

    std::string log() const;
};

} // namespace mri

#endif
