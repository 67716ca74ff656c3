// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_runControls_H
#define blochFoam_runControls_H

#include "checkedDict.H"

#include <optional>

namespace Foam
{

//- What the solver takes from system/controlDict. It picks its own steps, so
//  it cannot leave starting, writing and stopping to Foam::Time.
class runControls
{
    enum class writeKind
    {
        time,
        step,
        wallClock,
        onlyAtEnd
    };

    fileName path_;
    dictionary dict_;
    scalar modified_;
    writeKind writeKind_;
    scalar writeInterval_ = 0;

    //- Wall clock of the last write [s]
    scalar lastWrite_ = 0;

public:
    //- Whether to go on from the latest checkpoint, if there is one
    bool resumeLatest = false;

    //- Else, if above zero, the time of the checkpoint to go on from
    scalar startTime = 0;

    scalar endTime = 0;
    scalar maxDeltaT = 0;

    explicit runControls(const fileName& caseDir);

    //- For Foam::Time, which always starts at zero
    dictionary timeDict() const;

    //- The next write time after this one, if writes go by time
    scalar nextWriteTime(scalar time) const;

    //- Whether a write by steps or wall clock is due. Collective.
    bool writeIsDue(scalar nSteps, scalar wallClock);

    //- Whether stopAt has been changed to ask for a stop now
    bool stopIsAsked();
};

} // namespace Foam

#endif
