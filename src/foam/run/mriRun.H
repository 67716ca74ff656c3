// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_mriRun_H
#define blochFoam_mriRun_H

#include "Simulation.H"
#include "meshView.H"
#include "mriSettings.H"
#include "pstreamRanks.H"
#include "resultFolders.H"
#include "scanReport.H"
#include "scannerModel.H"

#include "volFieldsFwd.H"

namespace Foam
{

class fvMesh;

//- An mriRun is a scan in an OpenFOAM case, with its log and its files. The
//  solver and the function object both drive one. Every call is collective.
class mriRun
{
    const fvMesh& mesh_;
    const mriSettings& settings_;
    const meshView& view_;
    const mri::Flow& flow_;

    //- Whether to print more than warnings
    bool log_;

    //- The lines that tell() has found to be warnings
    mutable std::string warnings_;

    pstreamRanks ranks_;
    const mri::HeldMemory withMesh_;
    mri::SequenceSummary summary_;
    mri::ScanLayout layout_;
    scannerModel scanner_;

    //- See signatureOf(); a live flow has none [m/s]
    std::optional<mri::Vec3> flowSignature_;

    //- If still tissue surrounds the mesh, these measure the mesh alone.
    std::optional<mri::MeshMeasures> fluidMeasures_;

    std::unique_ptr<mri::Backend> backend_;
    std::unique_ptr<mri::Scan> scan_;

    //- This is made only if simulation() is called.
    mutable std::optional<mri::Simulation> simulation_;

    resultFolders folders_;

    //- This counts the ranks on this machine.
    int nHostRanks_ = 1;

    //- Make the scan for `backend auto`. It goes on the GPU only if it fits and
    //  runs faster there.
    void chooseBackend(const mri::HostShare& host, bool hasGpu);

    //- Make the scan of what scanner_ holds
    void makeScan();

    void openSignal(std::uint64_t keptBytes);

public:
    //- The constructor prints the plan, and writes nothing. A dry run times a
    //  part of the scan for the plan, adds the time on its clock, and cannot
    //  continue.
    mriRun(
        const fvMesh& mesh, const mriSettings& settings, const meshView& view,
        const mri::Flow& flow, bool log = true,
        const mri::ProgressClock* dryRun = nullptr);

    const mri::Scan& scan() const { return *scan_; }

    //- Return the scan through its earlier interface, Simulation.
    const mri::Simulation& simulation() const
    {
        return simulation_ ? *simulation_ : simulation_.emplace(scan_.get());
    }

    //- Print some lines, or with no log only the warnings among them
    void tell(const std::string& lines) const;

    void setLog(bool log) { log_ = log; }

    const resultFolders& folders() const { return folders_; }

    //- The faces at which flow/extend adds to the mesh
    std::vector<mri::Index> extendedFaces() const
    {
        return scanner_.longer ? scanner_.longer->openingFaces()
                               : std::vector<mri::Index>();
    }

    //- Remove what earlier runs wrote, and begin
    void startAfresh();

    //- Go on from a checkpoint, and remove what was written after it. If the
    //  time of the sequence is given, the checkpoint must be at it.
    void resume(const instant& time, std::optional<scalar> sequenceTime = {});

    //- Take one step towards a time of the sequence.
    void step(scalar until) { scan_->step(until); }

    //- Make a field for the magnetization, filled with zeros.
    std::unique_ptr<volVectorField> makeM(bool registered) const;

    //- Set a field to the magnetization now
    void update(volVectorField& M);

    //- Write a field into the folder of the mesh's present time, with the
    //  contrast agent and a stored mesh's moved points
    void write(volVectorField& M) const;

    //- Make, update and write M. `withM` is called while the field is
    //  registered.
    void writeM(const std::function<void()>& withM = {});

    void writeCheckpoint();

    //- Write what is made from the signal, and print the accuracy report
    void finish();
};

} // namespace Foam

#endif
