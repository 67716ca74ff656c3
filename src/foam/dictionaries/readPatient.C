// SPDX-License-Identifier: GPL-3.0-or-later

#include "readPatient.H"

#include "BreathingMixer.H"
#include "tableFiles.H"

#include <numeric>

namespace Foam
{
namespace
{

constexpr numberRange beatRange{1e-3, 60};

std::vector<scalar> readLengths(const checkedDict& dict, scalar cycle)
{
    if (dict.found("variation"))
    {
        if (dict.found("beats") || cycle == 0)
        {
            dict.fail(
                "variation", cycle == 0
                                 ? "needs a period, of the flow or of a cine"
                                 : "and beats both give the beats' lengths; "
                                   "give one of them");
        }
        return mri::variedBeats(
            cycle, dict.number("variation", {0, 0.3}),
            dict.count("seed", 0, labelMax, 1));
    }
    if (!namesFile(dict, "beats"))
    {
        return dict.numbers("beats", beatRange);
    }
    std::vector<scalar> lengths;
    for (const std::vector<scalar>& row : readTableFile(
             dict, "beats", 1, 2,
             "a beat's length, perhaps after its number or time"))
    {
        if (!beatRange.holds(row.back()))
        {
            dict.fail(
                "beats",
                mri::text(
                    "has a beat of ", row.back(), ", but each must be ",
                    beatRange.description(), ", in seconds"));
        }
        lengths.push_back(row.back());
    }
    return lengths;
}

std::optional<mri::Heartbeat> readBeats(const checkedDict& dict, scalar cycle)
{
    if (dict.found("seed") && !dict.found("variation"))
    {
        dict.fail("seed", "needs the entry variation");
    }
    if (!dict.found("beats") && !dict.found("variation"))
    {
        if (dict.found("systole"))
        {
            dict.fail("systole", "needs the entry beats or variation");
        }
        return {};
    }
    const std::vector<scalar> lengths = readLengths(dict, cycle);
    const scalar mean = std::accumulate(lengths.begin(), lengths.end(), 0.0)
                        / mri::sizeOf(lengths);
    cycle = cycle > 0 ? cycle : mean;
    if (mean > 2 * cycle || 2 * mean < cycle)
    {
        warnUser(mri::text(
            "the patient's beats last ", mean,
            " s on average, and the flow's period is ", cycle,
            " s. Is that meant?"));
    }
    const scalar shortest =
        min(*std::min_element(lengths.begin(), lengths.end()), cycle);
    const scalar systole = dict.number("systole", zeroOrMore, 0);
    if (systole > 0.999 * shortest)
    {
        dict.fail(
            "systole", mri::text(
                           "must be shorter than every beat and than the "
                           "period, so below ",
                           shortest, " s"));
    }
    return mri::Heartbeat(cycle, lengths, systole);
}

} // namespace

patientSettings
readPatient(const checkedDict& dict, const scanGeometry& geometry, scalar cycle)
{
    patientSettings patient;
    patient.beats = readBeats(
        dict.allow({"breathing", "beats", "variation", "seed", "systole"}),
        cycle);
    if (dict.found("breathing"))
    {
        const checkedDict breathing =
            dict.sub("breathing").allow({"amplitude", "period", "depths"});
        patient.breathing = {
            geometry.axes * breathing.vec("amplitude"),
            breathing.number("period", {0.05, 1000})};
        if (mag(patient.breathing.amplitude) > 0.1)
        {
            breathing.fail(
                "amplitude", "must be at most 0.1 long; its unit is metres");
        }
        breathing.doubt("period", patient.breathing.period, 60, "seconds");
        patient.nDepths =
            breathing.count("depths", 2, mri::BreathingMixer::mostDepths, 0);
    }
    return patient;
}

} // namespace Foam
