// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_checkpointFile_H
#define mri_checkpointFile_H

#include "History.H"

namespace mri
{

// One rank's whole state in a file. The layout is in docs/formats.md.

//- The newest. A run writes the oldest version that holds its state.
constexpr int checkpointVersion = 4;

//- What must be the same for a run to go on, by the name that a user knows
using Identity = std::vector<std::pair<const char*, Fingerprint>>;

Identity identityOf(const Domain& domain, const Spins& spins);

//- Where the cells stand in that list
constexpr std::size_t cellsInIdentity = 1;

//- Whether a checkpoint is of this sequence, but not of these cells
bool holdsOtherCells(const std::string& path, const Identity& identity);

//- What a checkpoint holds beside the history
struct Bookmark
{
    Progress progress;

    //- The length of the signal file that belongs to this state
    std::uint64_t signalBytes = 0;

    //- The state of the echo; empty for cells, which have none
    std::vector<double> echo;

    //- That of the terms, and samples that wait for those of another scan
    std::vector<double> terms{};
};

//- The file appears whole or not at all
void writeCheckpoint(
    const std::string& path, const Identity& identity, const Bookmark& bookmark,
    History& history);

//- Throws if the file is damaged or of another run
Bookmark readCheckpoint(
    const std::string& path, const Identity& identity, History& history);

} // namespace mri

#endif
