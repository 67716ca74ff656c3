// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_bloch_H
#define blochFoam_bloch_H

#include "fvMeshFunctionObject.H"

#include <memory>

namespace Foam::functionObjects
{

//- Runs blochFoam's simulation inside a flow solver, on its live velocity and
//  flux, which it only reads.
//
//  The spins and numerics come from constant/mriProperties, whose entry `flow`
//  is not used, and the scan from constant/sequenceDict.
//
//      functions
//      {
//          mri
//          {
//              type        bloch;
//              libs        ("libblochFoam.so");
//              startTime   0.5;
//          }
//      }
//
//      Entry          Meaning                               Default
//      startTime      flow time at which the scan starts    controlDict's
//      U, phi         names of the fields                   U, phi
//      rho            density, if phi is a mass flux        found from the flow
//      scale          metres in a unit of length            1
//      velocityScale  m/s in a unit of velocity             scale
//      period         of the flow, for cines and triggers   none
//
//  M and a checkpoint are written whenever the flow is, up to the first write
//  after the scan's end.
class bloch : public fvMeshFunctionObject
{
    class liveScan;

    std::unique_ptr<liveScan> scan_;

public:
    TypeName("bloch");

    bloch(const word& name, const Time& runTime, const dictionary& dict);

    ~bloch() override;

    //- The settings of a scan cannot change while it runs
    bool read(const dictionary& dict) override;

    //- Advance the scan to the flow's time
    bool execute() override;

    //- Writes follow the flow's, in execute()
    bool write() override { return true; }

    bool end() override;

    void movePoints(const polyMesh& mesh) override;
    void updateMesh(const mapPolyMesh& map) override;
};

} // namespace Foam::functionObjects

#endif
