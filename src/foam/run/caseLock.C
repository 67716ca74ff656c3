// SPDX-License-Identifier: GPL-3.0-or-later

#include "caseLock.H"

#include "Error.H"
#include "pstreamRanks.H"

#include "Pstream.H"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <thread>

namespace Foam
{

caseLock::caseLock(const fileName& folder)
{
    if (Pstream::master())
    {
        descriptor_ = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
    }

    // Some network file systems have no locks, which must not stop a run
    const auto isTaken = [this] {
        return flock(descriptor_, LOCK_EX | LOCK_NB) != 0
               && errno == EWOULDBLOCK;
    };

    // A run that has just been killed takes a moment to end
    constexpr int nTries = 20;
    for (int n = 0; descriptor_ >= 0 && isTaken(); ++n)
    {
        if (n == nTries)
        {
            close(descriptor_);
            throw mri::Error(
                "another run is already at work in ", folder,
                ", and the two would damage each other's results. Wait for it "
                "to end, or stop it, or use a copy of the case");
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    pstreamRanks::barrier();
}

caseLock::~caseLock()
{
    if (descriptor_ >= 0)
    {
        close(descriptor_);
    }
}

} // namespace Foam
