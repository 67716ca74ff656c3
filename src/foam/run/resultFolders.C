// SPDX-License-Identifier: GPL-3.0-or-later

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

bool resultFolders::hasOtherCheckpoints() const
{
    const fileName other =
        Pstream::parRun() ? case_.root() : case_.processor(0);
    const std::vector<instant> times = caseFolder::times(other);
    return std::any_of(
        times.begin(), times.end(),
        [&](const instant& time)
        { return isFile(other / time.name() / "bloch" / "checkpoint"); });
}

void resultFolders::removeFrom(const fileName& folder) const
{
    const fs::path path(folder.c_str());
    if (shared_ && !fs::exists(path / "bloch"))
    {
        return;
    }
    fs::remove(path / "bloch" / "checkpoint");
    fs::remove(path / "M");
    fs::remove(path / "M.gz");
    fs::remove_all(path / "bloch");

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
    }
}

} // namespace Foam
