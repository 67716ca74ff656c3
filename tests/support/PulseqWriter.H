// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_PulseqWriter_H
#define blochFoam_PulseqWriter_H

#include "Folder.H"

#include <map>

namespace support
{

//- Writes Pulseq files of format 1.5. Areas are in cycles/m, and times in
//  microseconds.
class PulseqWriter
{
    std::string blocks_;
    int nBlocks_ = 0;
    int nPulses_ = 0;

    //- For each table, its rows with their numbers
    std::map<std::string, std::map<std::string, int>> tables_;

    int idOf(const std::string& table, const std::string& row);

public:
    static constexpr double view = 0.048;
    static constexpr int matrix = 24;
    static constexpr double thickness = 6e-3;

    //- Stated in the file, unless zero [m]
    Triple fieldOfView{view, view, thickness};

    //- Of all later blocks, as a quaternion
    std::array<double, 4> rotation{1, 0, 0, 0};

    //- The image's centre, before that rotation [m]
    Triple centre{};

    //- Whether the receiver's phases are cut down to one turn
    bool cutsPhases = true;

    using Labels = std::map<std::string, int>;

    //- Gradients are trapezoids with ramps of 100
    void block(
        int duration, const Triple& areas = {}, int pulse = 0, int adc = 0,
        const Labels& labels = {});

    //- A sinc that selects the slice at `centre`, or a slab, with its rewinder.
    //  Returns its phase.
    double excite(double flipAngle, double width = thickness, char use = 'e');

    //- A pulse of 200 with no gradient
    void hardPulse(double flipAngle, double phase, char use);

    //- Samples at k = from + n step, where k is `from` less half a step at the
    //  block's start plus the ramp. They are late by `delay` samples.
    void readout(
        const Triple& from, const Triple& step, double phase,
        const Labels& labels = {}, double delay = 0);

    //- The area between the start of such a block and its first sample
    static Triple leadIn(const Triple& step);

    struct Shot
    {
        //- In steps of k; or the angle of a spoke [rad]
        int line = 0;
        double angle = 0;

        //- Added first moment [cycles s/m]
        Triple moment{};

        Labels labels{};
        double flipAngle = 15;

        //- Of a slab of this many partitions, each 2 mm thick
        int partition = 0;
        int nPartitions = 1;
    };

    //- One repetition of a spoiled gradient echo
    void shot(const Shot& shot);

    std::string text() const;
};

inline Triple operator+(const Triple& a, const Triple& b)
{
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

inline Triple operator*(double s, const Triple& a)
{
    return {s * a[0], s * a[1], s * a[2]};
}

inline double dot(const Triple& a, const Triple& b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

} // namespace support

#endif
