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
public:
    //- The entry stopAt, as Foam::Time means it
    enum class stop
    {
        endTime,
        nextWrite,
        writeNow,
        noWriteNow
    };

private:
    enum class writeKind
    {
        time,
        step,
        wallClock,
        onlyAtEnd
    };

    fileName path_;
    dictionary dict_;

    //- When the file was last read, and what stopAt was then
    scalar modified_;
    stop stopAt_;

    writeKind writeKind_;

    //- In seconds or steps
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

    //- What stopAt says now. The file is read again if it has changed.
    stop stopAt();

    bool stopIsAsked() { return stopAt() != stop::endTime; }
};

} // namespace Foam

#endif
