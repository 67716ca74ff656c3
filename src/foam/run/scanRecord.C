// SPDX-License-Identifier: GPL-3.0-or-later

#include "files.H"
#include "scanRecord.H"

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
            "the sequence, its geometry or the noise has changed since ",
            settings.signalPath(),
            " was written. Undo the change, or run the scan again from the "
            "start");
    }
}

} // namespace Foam
