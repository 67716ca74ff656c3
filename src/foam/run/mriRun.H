// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_mriRun_H
#define blochFoam_mriRun_H

#include "SignalFile.H"
#include "Simulation.H"
#include "StepHistory.H"
#include "meshView.H"
#include "mriSettings.H"
#include "pstreamRanks.H"
#include "report.H"
#include "resultFolders.H"
#include "scannerModel.H"

namespace Foam
{

class fvMesh;

//- A simulation in an OpenFOAM case, with its log and its files. The solver and
//  the function object both drive one. Every call is collective.
class mriRun : private mri::SampleSink
{
    const fvMesh& mesh_;
    const mriSettings& settings_;
    pstreamRanks ranks_;
    mri::SequenceSummary summary_;
    mri::ScanLayout layout_;
    scannerModel scanner_;
    std::vector<mri::Complex> noisy_;
    std::optional<mri::Vec3> flowSignature_;

    //- Of the mesh alone, if there is still tissue around it
    std::optional<mri::MeshMeasures> fluidMeasures_;
    std::unique_ptr<mri::Backend> backend_;
    std::unique_ptr<mri::Simulation> simulation_;
    resultFolders folders_;

    //- On the master, once the run has begun
    std::unique_ptr<mri::SignalFile> signal_;
    std::unique_ptr<mri::StepHistory> history_;

    void writeRawData() const;

    void openSignal(std::uint64_t keptBytes);
    void take(const mri::Sample& sample) override;

public:
    //- Prints the plan, and writes nothing
    mriRun(
        const fvMesh& mesh, const mriSettings& settings, const meshView& view,
        const mri::Flow& flow);

    const mri::Simulation& simulation() const { return *simulation_; }

    const resultFolders& folders() const { return folders_; }

    //- Remove what earlier runs wrote, and begin
    void startAfresh();

    //- Go on from a checkpoint, and remove what was written after it. If the
    //  time of the sequence is given, the checkpoint must be at it.
    void resume(const instant& time, std::optional<scalar> sequenceTime = {});

    //- Towards a time of the sequence
    void step(scalar until);

    //- Into the folder of the mesh's present time; `withM` is called while the
    //  field is registered
    void writeM(const std::function<void()>& withM = {});
    void writeCheckpoint();

    //- Write what is made from the signal, and print the accuracy report
    void finish();
};

} // namespace Foam

#endif
