// SPDX-License-Identifier: GPL-3.0-or-later

#include "chooseRegion.H"

#include "Error.H"
#include "caseFolder.H"
#include "foamFile.H"

#include "OSspecific.H"
#include "wordList.H"

#include <algorithm>

namespace Foam
{
namespace
{

//- A solid may hold a field U, since splitMeshRegions copies it everywhere
bool isSolid(const fileName& caseDir, const word& region)
{
    const fileName path = caseDir / "constant" / "regionProperties";
    HashTable<wordList> kinds;
    if (isFile(path))
    {
        foamFile::readDictionary(path).readIfPresent("regions", kinds);
    }

    // The second is how solids4foam marks it
    return kinds.lookup("solid", wordList()).found(region)
           || isFile(caseDir / "constant" / region / "solidProperties");
}

} // namespace

word chooseRegion(const setupOptions& options)
{
    const caseFolder whole(options.flowCase);
    std::vector<word> regions = whole.regions();
    regions.erase(
        std::remove_if(
            regions.begin(), regions.end(),
            [&](const word& name) { return isSolid(options.flowCase, name); }),
        regions.end());
    if (options.region)
    {
        if (std::find(regions.begin(), regions.end(), *options.region)
            == regions.end())
        {
            throw mri::Error(
                "-region must name a region of ", options.flowCase,
                " that has a mesh and is no solid; there are: ",
                mri::joined(regions));
        }
        return *options.region;
    }

    // A case of several regions keeps the mesh that they were cut from,
    // unsolved
    const auto latest = [&](const caseFolder& folder)
    {
        const std::vector<instant> times =
            folder.timesWith(options.U.value_or("U"));
        return times.empty() ? -VGREAT : times.back().value();
    };
    std::vector<word> solved;
    std::copy_if(
        regions.begin(), regions.end(), std::back_inserter(solved),
        [&](const word& name)
        { return latest(caseFolder(options.flowCase, name)) > latest(whole); });
    if (solved.size() > 1)
    {
        throw mri::Error(
            "several regions hold a flow. Choose one with -region: ",
            mri::joined(solved));
    }
    return solved.empty() ? word::null : solved.front();
}

} // namespace Foam
