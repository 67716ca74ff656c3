// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_mriSettings_H
#define blochFoam_mriSettings_H

#include "Backend.H"
#include "Gauge.H"
#include "Heartbeat.H"
#include "Numerics.H"
#include "SequenceSummary.H"
#include "VoxelOrder.H"
#include "checkedDict.H"
#include "lengthUnit.H"
#include "readPatient.H"
#include "scanGeometry.H"
#include "scanNames.H"

namespace Foam
{

using mri::largestLikelyMesh;

//- The entry `turbulence` of `flow`
struct turbulenceSettings
{
    //- The eddies' lifetime is CL k/epsilon, unless it is given [s]
    scalar CL = 0.3;
    scalar lifetime = 0;

    //- Of the Reynolds stresses; if empty, they are used if they are there
    word R{};
};

//- How to find the flow's fields, and what their units are
struct flowFieldNames
{
    word U = "U";
    word phi = "phi";

    //- Whether the user named the flux, which must then exist
    bool phiRequired = false;

    //- Divides a mass flux; zero leaves it to be found [kg/m^3]
    scalar rho = 0;

    //- Turn the case's lengths into metres, and its velocities into m/s
    scalar scale = 1;
    scalar velocityScale = 1;

    std::optional<turbulenceSettings> turbulence{};

    //- The name that a field has beside this velocity: kMean beside UMean, and
    //  k.water beside U.water
    word besideU(const word& name) const
    {
        return U.front() == 'U' ? word(name + U.substr(1)) : name;
    }

    //- The name of the flux that belongs to the velocity, or "none".
    //  `exists` tells whether there is a field of some name.
    word fluxAmong(const std::function<bool(const word&)>& exists) const;

    static checkedDict::keyList keysWith(checkedDict::keyList others);
    void read(const checkedDict& dict);
};

//- The entry `flow` of mriProperties
struct flowSettings
{
    enum class kind
    {
        none,
        uniform,
        steady,
        transient
    };

    kind type = kind::none;

    //- Empty if there is no flow case
    fileName caseDir;

    flowFieldNames names;

    //- [s]; zero is none
    scalar period = 0;

    //- By which each opening goes on as a straight vessel [m]
    scalar extension = 0;

    //- Of the flow case or the live solver; empty for the default one
    word region{};
};

//- The two dictionaries of an MRI case, read and checked as far as that can be
//  done with no mesh
class mriSettings
{
    dictionary properties_;

public:
    //- The whole case's, also in a parallel run
    const fileName caseDir;

    scanNames names;
    flowSettings flow;
    mri::Numerics numerics;
    mri::BackendChoice backend = mri::BackendChoice::automatic;

    //- [T]
    scalar fieldStrength = 1.5;

    //- The entry `output`; see ReconOptions and ScanFacts
    bool caseIsLps = false;
    bool cflSeparatesSlices = false;
    mri::VoxelOrder voxelOrder;

    scanGeometry geometry;
    patientSettings patient;
    mri::Sequence sequence;

    //- Where the user wants a 3D scan's flow rates
    std::vector<mri::FlowPlane> planes;

    //- With the dictionary of the function object, only `turbulence` is read of
    //  `flow`
    explicit mriSettings(
        const fileName& caseFolder, const dictionary* live = nullptr);

    checkedDict properties() const { return checkedDict(properties_); }

    //- The sequence's triggers follow the flow's period, unless it has its own
    mri::Heartbeat heartbeat() const
    {
        return patient.beats.value_or(mri::Heartbeat(
            sequence.period > 0 ? sequence.period : flow.period));
    }

    //- Where a run writes the signal, and where the last one has written it
    fileName signalPath() const;
    fileName storedSignalPath() const;

    label nCoils() const
    {
        return max(
            properties()
                .optionalSub("scanner")
                .optionalSub("coils")
                .dict()
                .size(),
            label(1));
    }

    fileName outputDir() const
    {
        return caseDir / "postProcessing" / names.output;
    }
};

} // namespace Foam

#endif
