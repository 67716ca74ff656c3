// SPDX-License-Identifier: GPL-3.0-or-later

#include "caseFolder.H"

#include "OSspecific.H"

#include <algorithm>
#include <map>

namespace Foam
{

caseFolder::caseFolder(fileName root) : root_(std::move(root))
{
    while (hasMesh(processor(nProcessors_)))
    {
        ++nProcessors_;
    }
}

std::vector<fileName> caseFolder::parts() const
{
    std::vector<fileName> folders{root_};
    for (label proci = 0; proci < nProcessors_; ++proci)
    {
        folders.push_back(processor(proci));
    }
    return folders;
}

bool caseFolder::hasMesh(const fileName& part)
{
    return isFile(meshDir(part) / "faces");
}

std::vector<instant> caseFolder::times(const fileName& part)
{
    std::vector<instant> found;
    for (const fileName& folder : readDir(part, fileName::DIRECTORY))
    {
        scalar value = 0;
        if (readScalar(folder, value))
        {
            found.emplace_back(value, word(folder));
        }
    }
    std::sort(
        found.begin(), found.end(),
        [](const instant& a, const instant& b)
        { return a.value() < b.value(); });
    return found;
}

bool caseFolder::hasWhole(const word& time, const word& field) const
{
    return isFile(root_ / time / field);
}

bool caseFolder::hasDecomposed(const word& time, const word& field) const
{
    for (label proci = 0; proci < nProcessors_; ++proci)
    {
        if (!isFile(processor(proci) / time / field))
        {
            return false;
        }
    }
    return nProcessors_ > 0;
}

std::vector<instant> caseFolder::timesWith(const word& field) const
{
    std::map<scalar, word> names;
    for (const instant& time :
         hasWholeMesh() ? times(root_) : std::vector<instant>())
    {
        if (hasWhole(time.name(), field))
        {
            names[time.value()] = time.name();
        }
    }
    for (const instant& time : times(processor(0)))
    {
        if (hasDecomposed(time.name(), field))
        {
            names[time.value()] = time.name();
        }
    }
    std::vector<instant> found;
    found.reserve(names.size());
    for (const auto& [value, name] : names)
    {
        found.emplace_back(value, name);
    }
    return found;
}

bool caseFolder::hasWholeMesh() const
{
    if (!hasMesh(root_) || nProcessors_ == 0
        || isFile(meshDir(processor(0)) / "cellProcAddressing"))
    {
        return hasMesh(root_);
    }
    const std::vector<instant> whole = times(root_);
    const std::vector<instant> decomposed = times(processor(0));
    return decomposed.empty()
           || (!whole.empty() && whole.back().value() > 0
               && whole.back().value() >= decomposed.back().value());
}

} // namespace Foam
