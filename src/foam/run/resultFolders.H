// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_resultFolders_H
#define blochFoam_resultFolders_H

#include "caseFolder.H"
#include "scanNames.H"

#include <optional>

namespace Foam
{

//- The fields and checkpoints that runs have left in a case's time folders
class resultFolders
{
    caseFolder case_;

    //- This rank's folder
    fileName part_;

    //- Whether the time folders are a flow solver's, in which only what the
    //  scan has written may be touched
    bool shared_;

    scanNames names_;

    void removeFrom(const fileName& folder) const;

public:
    resultFolders(
        const fileName& caseDir, fileName part, bool shared,
        scanNames names = {}, const word& region = "")
        : case_(caseDir, region),
          part_(std::move(part)),
          shared_(shared),
          names_(std::move(names))
    {
    }

    //- Holds the checkpoint, and marks the M beside it as this scan's
    fileName ownDir(const word& time) const
    {
        return part_ / time / names_.checkpointFolder();
    }

    fileName checkpoint(const word& time) const
    {
        return ownDir(time) / "checkpoint";
    }

    //- The times at which every rank has a checkpoint, rising. Collective.
    std::vector<instant> checkpointTimes() const;

    //- Whether there are results beyond a first write that a kill cut short
    bool hasResults() const;

    //- Remove results later than a time, latest first. Collective.
    void removeAfter(scalar time) const;

    //- Checkpoints are far larger than M, so only the last two are kept.
    //  Collective.
    void pruneCheckpoints() const;
};

} // namespace Foam

#endif
