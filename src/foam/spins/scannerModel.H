// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_scannerModel_H
#define blochFoam_scannerModel_H

#include "Anatomy.H"
#include "Flow.H"
#include "Noise.H"
#include "Scan.H"
#include "ScanLayout.H"
#include "Spins.H"
#include "StillTissue.H"
#include "coils.H"
#include "meshView.H"
#include "mriSettings.H"

namespace Foam
{

//- From the entry scanner/noise
mri::Noise
readNoise(const mriSettings& settings, const mri::ScanLayout& layout);

//- Everything in the bore, from the entries `spins`, `tissue` and `scanner`
struct scannerModel
{
    //- With the entry flow/extend, the mesh and the flow with their openings
    //  continued
    std::unique_ptr<mri::ExtendedMesh> longer;
    std::unique_ptr<mri::Flow> longerFlow;

    //- The mesh with its tissue, if there is any
    std::unique_ptr<mri::StillTissue> tissue;

    mri::Spins spins;

    //- Still spins that are scanned apart from those, with states of their own
    struct part
    {
        const mri::Mesh* mesh;
        mri::Spins spins;
        std::unique_ptr<mri::Flow> flow;
        mri::Numerics numerics;
    };

    std::vector<part> parts;

    //- In place of all that tissue, that which a TissueSource scans
    std::optional<mri::Anatomy> anatomy;

    //- Standard deviation of each part of a sample [m^3 M0]
    scalar noise = 0;
    unsigned seed = 1;

    //- With no flow to judge by, the tissue shares the blood's states, in a box
    //  that follows the image alone. Collective.
    scannerModel(
        const mriSettings& settings, const meshView& view,
        const mri::ScanLayout& layout)
        : scannerModel(settings, view, layout, nullptr, false)
    {
    }

    //- With the flow, the tissue gets states of its own where it needs them,
    //  and a box that follows the pulses. Collective.
    scannerModel(
        const mriSettings& settings, const meshView& view,
        const mri::ScanLayout& layout, const mri::Flow& flow, bool meshMoves)
        : scannerModel(settings, view, layout, &flow, meshMoves)
    {
    }

    //- Of all that is here. The references must outlive it. Collective.
    std::unique_ptr<mri::Scan> makeScan(
        const mriSettings& settings, const meshView& view,
        const mri::Flow& flow, mri::Backend& backend,
        const mri::Communicator& ranks) const;

    //- Free the spins, once a scan has taken them in
    void releaseSpins()
    {
        spins = {};
        anatomy.reset();
        for (part& each : parts)
        {
            each.spins = {};
        }
    }

    //- The cells that `spins` fill
    const mri::Mesh& cells(const meshView& view) const
    {
        return tissue && parts.empty() ? static_cast<const mri::Mesh&>(*tissue)
                                       : fluid(view);
    }

    //- The same without any tissue
    const mri::Mesh& fluid(const meshView& view) const
    {
        return longer ? static_cast<const mri::Mesh&>(*longer) : view;
    }

private:
    scannerModel(
        const mriSettings& settings, const meshView& view,
        const mri::ScanLayout& layout, const mri::Flow* flow, bool meshMoves);

    //- Those of a patient who is shifted through the scanner's coils and stray
    //  fields [m]
    mri::Spins shiftedSpins(
        const mriSettings& settings, const meshView& view,
        const mri::Vec3& shift) const;

    void extend(
        const mriSettings& settings, const meshView& view,
        const mri::Flow& flow);

    void addTissue(
        const mriSettings& settings, const meshView& view,
        const mri::ScanLayout& layout, const mri::Flow* flow, bool meshMoves);
};

} // namespace Foam

#endif
