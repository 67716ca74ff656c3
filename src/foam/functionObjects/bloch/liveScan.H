// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_liveScan_H
#define blochFoam_liveScan_H

#include "caseLock.H"
#include "flows.H"
#include "mriRun.H"
#include "turbulenceFields.H"

#include "Time.H"

namespace Foam
{

//- A scan that keeps up with a flow solver. Every call is collective.
class liveScan
{
    const fvMesh& mesh_;
    const Time& time_;
    const std::shared_ptr<caseLock> lock_;
    mriSettings settings_;
    const bool meshMoves_;

    //- If the mesh moves, as it is in constant/
    meshView view_;

    //- Of a moving mesh when the flow was last taken in, and that time
    pointField lastPoints_;
    scalar lastTime_ = 0;

    //- The flow's time at which the sequence starts [s]
    scalar start_;

    pstreamRanks ranks_;
    mri::LiveFlow flow_;
    std::unique_ptr<mriRun> run_;
    mri::ProgressMeter meter_;

    //- In the mesh's registry, for other function objects
    std::unique_ptr<volVectorField> M_;

    //- Of the flow's last step that was taken in
    label timeIndex_ = 0;

    //- Whether the scan has moved on since each was last written
    bool fieldIsNew_ = false;
    bool checkpointIsNew_ = false;

    //- Whether the scan's time had passed when the flow started
    bool past_ = false;

    void checkNamesAreFree(const checkedDict& dict) const;
    void takeFlow();
    turbulenceSource turbulence() const;
    void begin(bool startIsGiven);

public:
    liveScan(const fvMesh& mesh, const dictionary& dict, bool log);

    liveScan(const liveScan&) = delete;
    liveScan& operator=(const liveScan&) = delete;

    ~liveScan();

    void setLog(bool log) { run_->setLog(log); }

    bool meshMoves() const { return meshMoves_; }

    //- Play the scan up to the flow's time, and update the field
    void advance();

    //- Each does nothing if the scan has not moved on since its last call
    void writeField();
    void writeCheckpoint();

    //- The flow ends, perhaps before the scan
    void end();
};

} // namespace Foam

#endif
