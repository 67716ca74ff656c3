// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_checkpointFile_H
#define mri_checkpointFile_H

#include "History.H"

namespace mri
{

// One rank's whole state in a file. The layout is in docs/formats.md.

//- The newest. A run that has no records to add writes version 1 or 2.
constexpr int checkpointVersion = 5;

//- What must be the same for a run to go on, by the name that a user knows
using Identity = std::vector<std::pair<const char*, Fingerprint>>;

Identity identityOf(const Domain& domain, const Spins& spins);

//- Where the cells stand in that list
constexpr std::size_t cellsInIdentity = 1;

//- Whether a checkpoint is of this sequence, but not of these cells
bool holdsOtherCells(const std::string& path, const Identity& identity);

//- Where a run stands
struct Bookmark
{
    Progress progress;

    //- The length of the signal file that belongs to this state
    std::uint64_t signalBytes = 0;
};

//- What a checkpoint holds beside the history
struct CheckpointContents : Bookmark
{
    //- Null before version 5
    std::unique_ptr<Records> records{};

    //- In their place, version 3 has the state of the echo, and version 4 also
    //  that of the terms and of the samples that wait for another source's
    std::vector<double> echo{};
    std::vector<double> terms{};
};

//- The file appears whole or not at all. The history's terms are settled
//  before `records` is called.
void writeCheckpoint(
    const std::string& path, const Identity& identity, const Bookmark& bookmark,
    History& history, const std::function<void(Records&)>& records);

//- Throws, for a reason that ends in advice
[[noreturn]] inline void
refuseCheckpoint(const std::string& path, const std::string& reason)
{
    throw Error(
        "checkpoint ", path, " cannot be resumed: ", reason,
        ", or start again with startFrom startTime");
}

//- Throws if the file is damaged or of another run
CheckpointContents readCheckpoint(
    const std::string& path, const Identity& identity, History& history);

} // namespace mri

#endif
