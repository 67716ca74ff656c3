// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FlowRecord_H
#define mri_FlowRecord_H

#include "MarkerSites.H"
#include "WorkEnergy.H"

namespace mri
{

//- The shear stress on a face of the wall, summed over time
struct ShearHistory
{
    double weight = 0;

    //- [Pa]
    double sumOfSizes = 0;
    Vec3 sum;

    //- The time-averaged wall shear stress [Pa]
    double mean() const { return sumOfSizes / weight; }

    //- From 0 for a steady direction to 0.5 for no mean one
    double oscillatoryIndex() const
    {
        return sumOfSizes > 0 ? std::max(1 - mag(sum) / sumOfSizes, 0.0) / 2
                              : 0;
    }
};

//- What the scan or the CFD shows of the flow over time. Both fill it through
//  the same functions, so a marker means the same for both.
struct FlowRecord
{
    struct Vessel
    {
        //- At each time [m^3/s], and the mean around its wall [Pa]
        std::vector<double> rates;
        std::vector<double> shearStresses;

        //- [m/s]
        double peakSpeed = 0;
    };

    struct OfSegment
    {
        WorkEnergy balance;
        double peakSpeed = 0;
    };

    Fluid fluid;
    Timeline timeline;
    std::vector<Vessel> vessels;
    std::vector<OfSegment> segments{};

    //- Of all fluid in the image, at each time: the total [J], and the mean
    //  size [1/s]
    std::vector<double> kineticEnergies{};
    std::vector<double> vorticities{};

    //- By the number of the face
    std::map<Index, ShearHistory> wall{};

    //- For each time in turn. The shear rates are by face [1/s].
    void addWall(
        std::size_t time, const std::map<Index, Vec3>& shearRates,
        const std::vector<Gauge>& gauges);

    //- For each time in turn, if the scan has a volume
    void addVolume(const std::vector<Motion>& flow, const Weights& volumes);
};

//- The mean over the part of a gauge's outline whose faces are in a map; NaN if
//  that is less than half of it
template<class Value, class Function>
double meanAround(
    const Gauge& gauge, const std::map<Index, Value>& ofFaces,
    const Function& numberOf)
{
    double sum = 0;
    double known = 0;
    double whole = 0;
    for (const Chord& chord : gauge.outline)
    {
        const double length = mag(chord.to - chord.from);
        whole += length;
        if (const auto found = ofFaces.find(chord.face); found != ofFaces.end())
        {
            sum += length * numberOf(found->second);
            known += length;
        }
    }
    return known > whole / 2 ? sum / known : NAN;
}

//- From images on the series' grid, at its frames' times
FlowRecord
recordScan(const MarkerSites& sites, const std::vector<Image>& images);

//- For a cine on a mesh at rest, at the flow's own times through the beat, so
//  that the protocol has no part in it; otherwise at the frames' times
FlowRecord recordCfd(const MarkerSites& sites);

//- Of the frames
Timeline timelineOf(const MarkerSites& sites);

} // namespace mri

#endif
