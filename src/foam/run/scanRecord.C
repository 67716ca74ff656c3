// SPDX-License-Identifier: GPL-3.0-or-later

#include "FlowMeasures.H"
#include "files.H"
#include "pstreamRanks.H"
#include "scanRecord.H"

#include <cstdio>
#include <fstream>
#include <iomanip>

namespace Foam
{
namespace
{

fileName recordPath(const mriSettings& settings)
{
    return settings.outputDir() / "signal.id";
}

fileName flowRecordPath(const mriSettings& settings)
{
    return settings.outputDir() / "flow.id";
}

mri::Fingerprint fingerprintOf(const mriSettings& settings)
{
    mri::Fingerprint print = settings.sequence.fingerprint();
    const scanGeometry& geometry = settings.geometry;
    for (const mri::Vec3& v :
         {1e3 * geometry.centre, geometry.axes.x, geometry.axes.y})
    {
        print.add(v);
    }
    const checkedDict noise =
        settings.properties().optionalSub("scanner").optionalSub("noise");
    for (const char* key : {"snr", "sigma", "seed"})
    {
        print.add(std::log(noise.number(key, zeroOrMore, 1) + 1e-300));
    }
    if (const mri::Breathing& breathing = settings.patient.breathing;
        breathing.moves())
    {
        print.add(1e3 * breathing.amplitude);
        print.add(breathing.period);
    }
    if (const std::optional<mri::Heartbeat>& beats = settings.patient.beats)
    {
        print.add(
            {beats->systole(), beats->period(),
             beats->lastTrigger(settings.sequence.duration())});
    }
    return print;
}

} // namespace

void writeScanRecord(const mriSettings& settings)
{
    mri::writeAtomically(
        recordPath(settings), [&](std::ostream& out)
        { out << std::setprecision(17) << fingerprintOf(settings) << '\n'; });
}

void checkScanRecord(const mriSettings& settings)
{
    mri::Fingerprint stored;
    std::ifstream in(recordPath(settings));
    if (in >> stored && !fingerprintOf(settings).matches(stored))
    {
        throw mri::Error(
            "the sequence, its geometry",
            settings.properties().found("patient") ? ", the patient" : "",
            " or the noise has changed since ", settings.storedSignalPath(),
            " was written. Undo the change, or run the scan again from the "
            "start");
    }
}

mri::Vec3 signatureOf(const mri::Flow& flow, const mri::Mesh& mesh)
{
    return mri::FlowSurvey(mesh, flow, 0, pstreamRanks()).peak.speed;
}

void writeFlowRecord(
    const mriSettings& settings, const std::optional<mri::Vec3>& signature)
{
    if (!signature)
    {
        std::remove(flowRecordPath(settings).c_str());
        return;
    }
    mri::writeAtomically(
        flowRecordPath(settings),
        [&](std::ostream& out)
        {
            out << std::setprecision(17) << signature->x << ' ' << signature->y
                << ' ' << signature->z << '\n';
        });
}

void checkFlowRecord(const mriSettings& settings, const mri::Vec3& signature)
{
    mri::Vec3 stored;
    std::ifstream in(flowRecordPath(settings));

    // Fields that were decomposed or joined as text keep only some digits
    if (in >> stored.x >> stored.y >> stored.z
        && maxMag(signature - stored) > 1e-4 * maxMag(stored))
    {
        warnUser("the flow has changed since it was scanned, so the images are "
                 "compared with another "
                 "flow than they show. Restore it, or run blochFoam again.");
    }
}

} // namespace Foam
