// SPDX-License-Identifier: GPL-3.0-or-later

#include "foamFile.H"
#include "mriConstants.H"
#include "runControls.H"

#include "OSspecific.H"
#include "Pstream.H"
#include "PstreamReduceOps.H"

namespace Foam
{

static runControls::stop readStopAt(const dictionary& dict)
{
    using stop = runControls::stop;
    return checkedDict(dict).optionalChoice<stop>(
        "stopAt", {{"endTime", stop::endTime},
                   {"nextWrite", stop::nextWrite},
                   {"writeNow", stop::writeNow},
                   {"noWriteNow", stop::noWriteNow}});
}

runControls::runControls(const fileName& caseDir)
    : path_(caseDir / "system" / "controlDict"),
      dict_(readDictionaryFile(path_)),
      modified_(highResLastModified(path_)),
      stopAt_(readStopAt(dict_))
{
    const checkedDict dict(dict_);
    enum class start
    {
        latest,
        given,
        first
    };
    const start from = dict.optionalChoice<start>(
        "startFrom", {{"latestTime", start::latest},
                      {"startTime", start::given},
                      {"firstTime", start::first}});
    resumeLatest = from == start::latest;
    startTime = from == start::given ? dict.number("startTime", zeroOrMore) : 0;
    endTime = dict.number("endTime", {1e-9, 1e300}, mri::unlimited);
    maxDeltaT = dict.number("deltaT", {1e-9, 1e300}, mri::unlimited);

    writeKind_ = dict.optionalChoice<writeKind>(
        "writeControl", {{"timeStep", writeKind::step},
                         {"runTime", writeKind::time},
                         {"adjustableRunTime", writeKind::time},
                         {"adjustable", writeKind::time},
                         {"clockTime", writeKind::wallClock},
                         {"cpuTime", writeKind::wallClock},
                         {"none", writeKind::onlyAtEnd}});
    if (writeKind_ != writeKind::onlyAtEnd)
    {
        writeInterval_ = dict.number(
            "writeInterval", {writeKind_ == writeKind::step ? 1 : 1e-9, 1e300});
    }
}

dictionary runControls::timeDict() const
{
    dictionary dict(dict_);
    dict.set("startFrom", word("startTime"));
    dict.set("startTime", 0);
    dict.set("stopAt", word("endTime"));
    dict.set("endTime", min(endTime, mri::unlimited));
    dict.set("deltaT", min(maxDeltaT, 1.0));
    dict.set("writeControl", word("timeStep"));
    dict.set("writeInterval", 1);
    dict.set("runTimeModifiable", word("false"));
    return dict;
}

scalar runControls::nextWriteTime(scalar time) const
{
    return writeKind_ == writeKind::time
               ? writeInterval_
                     * (std::floor(
                            (time + 4 * mri::timeTolerance) / writeInterval_)
                        + 1)
               : mri::unlimited;
}

bool runControls::writeIsDue(scalar nSteps, scalar wallClock)
{
    if (writeKind_ == writeKind::wallClock
        && returnReduce(wallClock - lastWrite_ >= writeInterval_, orOp<bool>()))
    {
        lastWrite_ = wallClock;
        return true;
    }
    return writeKind_ == writeKind::step
           && std::fmod(nSteps, std::round(writeInterval_)) == 0;
}

runControls::stop runControls::stopAt()
{
    const scalar modified = highResLastModified(path_);
    if (modified != modified_)
    {
        modified_ = modified;
        try
        {
            stopAt_ = readStopAt(foamFile::readDictionary(path_));
        }
        catch (const mri::Error& problem)
        {
            // An editor may be in the middle of saving it
            warnUser(mri::text("the run goes on as before: ", problem.what()));
        }
    }
    return stopAt_;
}

} // namespace Foam
