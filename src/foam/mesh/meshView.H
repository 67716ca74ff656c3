// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_meshView_H
#define blochFoam_meshView_H

#include "Mesh.H"
#include "interfacePieces.H"
#include "scanGeometry.H"

namespace Foam
{

class polyMesh;

//- An OpenFOAM mesh as the core sees it: in metres, on the axes of the scan
class meshView : public mri::Mesh
{
    const polyMesh& mesh_;
    scanGeometry geometry_;
    scalar scale_;

    //- For each boundary face
    std::vector<bool> closed_;

    std::vector<Coupling> couplings_;
    interfacePieces interfaces_;

public:
    //- Collective. Throws if the mesh has a patch or cell that cannot be used.
    meshView(const polyMesh& mesh, const scanGeometry& geometry, scalar scale);

    const polyMesh& foamMesh() const { return mesh_; }

    const scanGeometry& geometry() const { return geometry_; }

    const interfacePieces& interfaces() const { return interfaces_; }

    mri::Index nCells() const override;
    mri::Index nFaces() const override;
    mri::Vec3 centre(mri::Index celli) const override;
    double volume(mri::Index celli) const override;
    mri::Tensor3 spread(mri::Index celli) const override;
    Face face(mri::Index facei) const override;
    std::vector<mri::Vec3> corners(mri::Index facei) const override;

    const std::vector<Coupling>& couplings() const override
    {
        return couplings_;
    }
};

} // namespace Foam

#endif
