// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "freeMemory.H"

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <new>
#include <optional>

namespace mri
{
namespace
{

constexpr double kibibyte = 1024;

//- The number after a key that starts a line, or with no key the file's first
std::optional<double>
numberIn(const std::string& path, const std::string& key = "")
{
    std::ifstream in(path);
    for (std::string line; std::getline(in, line);)
    {
        double value = 0;
        if (line.rfind(key, 0) == 0
            && std::istringstream(line.substr(key.size())) >> value)
        {
            return value;
        }
    }
    return std::nullopt;
}

//- The files of one version of control groups
struct GroupFiles
{
    const char* controller;
    const char* mount;
    const char* limit;
    const char* usage;
    const char* totalPrefix;
};

constexpr GroupFiles groupVersions[] = {
    {"::", "/sys/fs/cgroup", "/memory.max", "/memory.current", ""},
    {":memory:", "/sys/fs/cgroup/memory", "/memory.limit_in_bytes",
     "/memory.usage_in_bytes", "total_"}};

//- What the process's group and those above it leave
double leftInGroups(const std::string& root, const GroupFiles& files)
{
    std::string group;
    std::ifstream in(root + "/proc/self/cgroup");
    for (std::string line; std::getline(in, line);)
    {
        if (line.find(files.controller) != std::string::npos)
        {
            group = line.substr(std::min(line.find('/'), line.size()));
        }
    }

    double least = FreeMemory().bytes;
    for (;; group.resize(group.rfind('/')))
    {
        const std::string folder = text(root, files.mount, group);
        if (const auto limit = numberIn(folder + files.limit))
        {
            // The usage includes cached files, which give way
            double used = numberIn(folder + files.usage).value_or(0);
            for (const char* cache : {"active_file ", "inactive_file "})
            {
                used -=
                    numberIn(
                        folder + "/memory.stat", text(files.totalPrefix, cache))
                        .value_or(0);
            }
            least = std::min(least, *limit - std::max(used, 0.0));
        }
        if (group.empty())
        {
            return least;
        }
    }
}

double bytesHeld(const std::string& root, const char* key)
{
    return kibibyte * numberIn(root + "/proc/self/status", key).value_or(0);
}

std::string megabytes(double bytes)
{
    return text(std::llround(bytes / 1e6), " MB");
}

//- What the system leaves each rank, whatever ulimit says
FreeMemory shareOfSystem(int nRanks, const std::string& root)
{
    FreeMemory free;
    const std::string info = root + "/proc/meminfo";
    if (const auto available = numberIn(info, "MemAvailable:"))
    {
        free = {
            kibibyte * (*available + numberIn(info, "SwapFree:").value_or(0)),
            "this machine"};
    }
    for (const GroupFiles& files : groupVersions)
    {
        const double left = leftInGroups(root, files);
        if (left < free.bytes)
        {
            free = {std::max(left, 0.0), "the limit of the job or container"};
        }
    }
    free.bytes /= nRanks;
    free.limit += nRanks > 1 ? text(", shared by ", nRanks, " ranks,") : "";
    return free;
}

//- Lowers the limit on private writable memory, used or not, for a scope
class DataLimit
{
    rlimit previous_{};

    //- OpenFOAM's would abort, where new should throw
    std::new_handler handler_ = std::set_new_handler(nullptr);

public:
    explicit DataLimit(double extraBytes)
    {
        getrlimit(RLIMIT_DATA, &previous_);
        rlimit lowered = previous_;
        lowered.rlim_cur = std::min(
            lowered.rlim_cur,
            static_cast<rlim_t>(bytesHeld("", "VmData:") + extraBytes));
        setrlimit(RLIMIT_DATA, &lowered);
    }

    DataLimit(const DataLimit&) = delete;
    DataLimit& operator=(const DataLimit&) = delete;

    ~DataLimit()
    {
        setrlimit(RLIMIT_DATA, &previous_);
        std::set_new_handler(handler_);
    }
};

} // namespace

void FreeMemory::refuse(double needed) const
{
    throw Error(
        "there is not enough memory: ", limit, " leaves ", megabytes(bytes),
        ", and this needs ",
        needed > bytes ? "at least " + megabytes(needed) : "more",
        ". Lower numerics/maxStates, use fewer cells, coils or repetitions, or "
        "use more machines");
}

HeldMemory::HeldMemory()
    : resident(bytesHeld("", "VmRSS:")),
      peak(bytesHeld("", "VmHWM:")),
      granted(bytesHeld("", "VmData:"))
{
}

FreeMemory freeMemory(int nRanks, const std::string& root)
{
    FreeMemory free = shareOfSystem(nRanks, root);
    const auto include = [&](auto resource, rlim_t rlimit::*kind,
                             const char* held, const char* name)
    {
        rlimit limits{};
        getrlimit(resource, &limits);
        const double left =
            static_cast<double>(limits.*kind) - bytesHeld(root, held);
        if (left < free.bytes)
        {
            free = {std::max(left, 0.0), name};
        }
    };
    include(RLIMIT_AS, &rlimit::rlim_cur, "VmSize:", "ulimit -v");

    // The soft limit may be that of withinFreeMemory
    include(RLIMIT_DATA, &rlimit::rlim_max, "VmData:", "ulimit -d");
    return free;
}

void withinFreeMemory(int nRanks, const std::function<void()>& job)
{
    const FreeMemory free = freeMemory(nRanks);
    try
    {
        const DataLimit limit(free.bytes);
        job();
    }
    catch (const std::bad_alloc&)
    {
        free.refuse();
    }
}

} // namespace mri
