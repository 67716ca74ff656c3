// SPDX-License-Identifier: GPL-3.0-or-later

#include "Scan.H"
#include "foamFile.H"
#include "pstreamRanks.H"
#include "resultFolders.H"

#include "OSspecific.H"
#include "Pstream.H"
#include "PstreamReduceOps.H"

#include <filesystem>

namespace Foam
{

namespace fs = std::filesystem;

std::vector<instant> resultFolders::checkpointTimes() const
{
    std::vector<instant> own = caseFolder::times(part_);
    own.erase(
        std::remove_if(
            own.begin(), own.end(),
            [this](const instant& time)
            { return !isFile(checkpoint(time.name())); }),
        own.end());

    // Walk down from the latest time that any rank has
    std::vector<instant> common;
    for (;;)
    {
        const scalar latest = returnReduce(
            own.empty() ? -VGREAT : own.back().value(), maxOp<scalar>());
        if (latest == -VGREAT)
        {
            return common;
        }
        const bool here = !own.empty() && own.back().value() == latest;
        if (returnReduce(here, andOp<bool>()))
        {
            common.insert(common.begin(), own.back());
        }
        if (here)
        {
            own.pop_back();
        }
    }
}

bool resultFolders::hasResults() const
{
    for (const fileName& part : case_.parts())
    {
        const bool ofThisRun = Pstream::parRun() == (part != case_.root());
        label nWrites = 0;
        for (const instant& time : caseFolder::times(part))
        {
            nWrites +=
                time.value() > 0 && isFile(part / time.name() / names_.field);
        }
        if (nWrites > (ofThisRun ? 1 : 0))
        {
            return true;
        }
    }
    return false;
}

void resultFolders::removeFrom(const fileName& folder) const
{
    const fs::path path(folder.c_str());
    const fs::path own = path / names_.checkpointFolder().c_str();
    if (shared_ && !fs::exists(own))
    {
        return;
    }
    fs::remove(own / "checkpoint");
    for (const char* suffix : {"", ".gz"})
    {
        for (const word& field : {names_.field, names_.concentration()})
        {
            fs::remove(
                path / case_.region().c_str() / (field + suffix).c_str());
        }
        if (!shared_ && fs::exists(own)
            && fs::remove(path / "polyMesh" / (std::string("points") + suffix))
            && fs::is_empty(path / "polyMesh"))
        {
            fs::remove(path / "polyMesh");
        }
    }
    fs::remove_all(own);

    const auto isOurs = [this](const fs::directory_entry& item)
    { return !shared_ && item.path().filename() == "uniform"; };
    if (std::all_of(
            fs::directory_iterator(path), fs::directory_iterator(), isOurs))
    {
        fs::remove_all(path);
    }
}

void resultFolders::removeAfter(scalar time) const
{
    pstreamRanks::barrier();
    for (const fileName& part :
         Pstream::master() ? case_.parts() : std::vector<fileName>())
    {
        const std::vector<instant> times = caseFolder::times(part);
        for (auto later = times.rbegin();
             later != times.rend() && later->value() > time; ++later)
        {
            removeFrom(part / later->name());
        }
    }
    pstreamRanks::barrier();
}

void resultFolders::pruneCheckpoints() const
{
    const std::vector<instant> times = checkpointTimes();
    for (std::size_t i = 0; i + 2 < times.size(); ++i)
    {
        rm(checkpoint(times[i].name()));
        for (std::size_t part = 0;
             rm(mri::Scan::pathOfPart(checkpoint(times[i].name()), part));
             ++part)
        {
        }
    }

    // A checkpoint with no M beside it has served once there is a later one
    for (std::size_t i = 0; !shared_ && i + 1 < times.size(); ++i)
    {
        if (!foamFile::exists(
                case_.fieldFile(part_, times[i].name(), names_.field)))
        {
            removeFrom(part_ / times[i].name());
        }
    }
}

} // namespace Foam
