// SPDX-License-Identifier: GPL-3.0-or-later

#include "flowFields.H"

#include "faceValues.H"
#include "pstreamRanks.H"
#include "turbulenceFields.H"

#include "Time.H"
#include "polyMesh.H"
#include "syncTools.H"

namespace Foam
{
namespace
{

//- The one density that best explains a mass flux
scalar fitDensity(
    const polyMesh& mesh, const scalarField& massFlux,
    const scalarField& volumeFlux)
{
    // A coupled face is seen from both sides, so each counts half
    scalarField weight(mesh.nFaces(), 1);
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        SubList<scalar>(weight, patch.size(), patch.start()) =
            patch.coupled() ? 0.5 : 0;
    }
    const scalar squares = gSum(weight * sqr(volumeFlux));
    const scalar products = gSum(weight * massFlux * volumeFlux);
    return squares > 0 && products > 0 ? products / squares : 1;
}

//- Share the fluxes of cyclicAMI faces among their pieces. The two sides differ
//  a little; the one that the fluid enters decides, so that its cell stays
//  balanced.
void crossInterfaces(
    const meshView& view, const scalarField& faceFlux, mri::FlowField& field)
{
    const auto& pieces = view.interfaces().pieces;
    if (!returnReduce(!pieces.empty(), orOp<bool>()))
    {
        return;
    }
    field.flux.resize(view.nFaces());
    field.walls.resize(view.nFaces());
    for (const auto& [number, piece] : pieces)
    {
        field.flux[number] = piece.share * faceFlux[piece.face];
        field.walls[number] = mri::Wall::none;
    }
    std::vector<mri::Communicator::Message> fluxes;
    for (const mri::Mesh::Coupling& coupling : view.couplings())
    {
        fluxes.push_back({field.flux[coupling.face]});
    }
    fluxes = pstreamRanks().swap(view, fluxes);
    for (std::size_t n = 0; n < fluxes.size(); ++n)
    {
        const mri::Index face = view.couplings()[n].face;
        if (pieces.count(face))
        {
            field.flux[face] =
                min(field.flux[face], 0.0) - min(fluxes[n][0], 0.0);
        }
    }
}

//- A solver leaves its flux or its pressure beside the velocity, and a formula
//  does not. At time 0 a pressure is only an initial one.
bool isSolution(
    const caseFields& fields, const flowFieldNames& names, const word& time)
{
    return fields.found(time, names.phi) || fields.found(time, "phi")
           || (readScalar(time) != 0
               && (fields.found(time, "p") || fields.found(time, "p_rgh")));
}

} // namespace

scalarField fluxOf(const meshShape& shape, const rawField<vector>& U)
{
    const polyMesh& mesh = shape.mesh();
    scalarField flux = interpolate(
        shape, -1,
        [&](label celli, label facei)
        { return U.cells[celli] & shape.faceAreas()[facei]; });
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        for (label facei = patch.start();
             !patch.coupled() && facei < patch.start() + patch.size(); ++facei)
        {
            if (U.faces[facei] == rawField<vector>::slips()
                || U.faces[facei] == rawField<vector>::sticks())
            {
                flux[facei] = 0;
            }
            else if (U.faces[facei] != rawField<vector>::noValue())
            {
                flux[facei] = U.faces[facei] & shape.faceAreas()[facei];
            }
        }
    }
    return flux;
}

mri::FlowField toFlowField(
    const meshView& view, const flowFieldNames& names,
    const rawField<vector>& U, rawField<scalar> phi, const scalarField& rho,
    const meshMotion* motion)
{
    const polyMesh& mesh = view.foamMesh();
    const meshShape& shape = motion ? motion->now.shape() : view.shape();
    scalarField& flux = phi.faces;

    // Before any arithmetic, which would trap or spread it
    const auto finite = [](scalar value) { return std::isfinite(value); };
    const auto finiteVector = [&](const vector& u)
    { return std::all_of(u.begin(), u.end(), finite); };
    for (const auto& [name, sound] :
         {std::pair{
              names.U,
              std::all_of(U.cells.begin(), U.cells.end(), finiteVector)
                  && std::all_of(U.faces.begin(), U.faces.end(), finiteVector)},
          {names.phi, std::all_of(flux.begin(), flux.end(), finite)},
          {word("rho"), std::all_of(rho.begin(), rho.end(), finite)}})
    {
        if (!sound)
        {
            throw mri::Error(
                "the flow's ", name, " is not finite at time ",
                mesh.time().timeName());
        }
    }

    const bool hasFlux = !flux.empty();
    if (!hasFlux)
    {
        flux = fluxOf(shape, U);
    }
    else if (phi.hasMassInDimensions && names.rho == 0 && !rho.empty())
    {
        if (gMin(rho) <= 0)
        {
            throw mri::Error(
                "the field rho must be above zero, to turn the mass flux ",
                names.phi, " into a volume flux");
        }
        flux /= interpolate(
            shape, 1, [&](label celli, label /*facei*/) { return rho[celli]; });
    }
    else if (phi.hasMassInDimensions)
    {
        flux /= names.rho > 0 ? names.rho
                              : fitDensity(mesh, flux, fluxOf(shape, U));
    }
    flux *= sqr(names.scale) * names.velocityScale;

    mri::FlowField field{{flux.begin(), flux.end()}, {}};
    field.walls.resize(mesh.nFaces());
    for (label facei = mesh.nInternalFaces(); facei < mesh.nFaces(); ++facei)
    {
        // By its values, since published meshes call their openings walls too
        field.walls[facei] =
            U.faces[facei] == rawField<vector>::slips() ? mri::Wall::slip
            : mag(flux[facei]) == 0
                    && (U.faces[facei] == vector::zero
                        || U.faces[facei] == rawField<vector>::sticks())
                ? mri::Wall::noSlip
                : mri::Wall::none;
    }
    crossInterfaces(view, flux, field);
    if (motion)
    {
        motion->addTo(
            field, view, names, U, hasFlux ? fluxOf(shape, U) : scalarField());
    }
    field.velocity.reserve(U.cells.size());
    for (const vector& u : U.cells)
    {
        field.velocity.push_back(
            view.geometry().toScan(names.velocityScale * u));
    }
    return field;
}

word storedFlux(
    const caseFields& fields, const flowFieldNames& names, const word& time)
{
    return names.fluxAmong([&](const word& name)
                           { return fields.found(time, name); });
}

void warnUnlessFluxFitsVelocity(
    const meshView& mesh, const caseFields& fields, const flowFieldNames& names,
    const word& time)
{
    // On a moving mesh the flux may be relative
    const word name = storedFlux(fields, names, time);
    if (name == "none" || fields.source().meshMoves())
    {
        return;
    }
    const auto phi = fields.read<scalar>(time, name, fieldKind::flux);
    const scalarField ofU = fluxOf(
        mesh.shape(), fields.read<vector>(time, names.U, fieldKind::velocity));
    const scalar density = phi.hasMassInDimensions
                               ? fitDensity(mesh.foamMesh(), phi.faces, ofU)
                               : 1;
    const scalar difference = gSum(mag(phi.faces / density - ofU));
    const scalar size = max(gSum(mag(ofU)), gSum(mag(phi.faces)) / density);

    // Interpolation on a coarse, skewed mesh differs by some ten percent
    if (difference > 0.25 * size)
    {
        warnUser(mri::text(
            "at time ", time, " the flux ", name, " differs by ",
            std::lround(100 * difference / size),
            " % from that of the velocity ", names.U,
            ", so the two are not of one flow. Name the right flux with the "
            "entry flow/phi, or write 'phi none;' there."));
    }
}

mri::FlowField readSnapshot(
    const meshView& mesh, const caseFields& fields, const flowFieldNames& names,
    const word& time, meshMotion* motion)
{
    const auto U = fields.read<vector>(time, names.U, fieldKind::velocity);
    rawField<scalar> phi;
    scalarField rho;
    if (const word name = storedFlux(fields, names, time); name != "none")
    {
        phi = fields.read<scalar>(time, name, fieldKind::flux);
    }
    const word density =
        fields.found(time, names.besideU("rho")) ? names.besideU("rho") : "rho";
    if (phi.hasMassInDimensions && names.rho == 0
        && fields.found(time, density))
    {
        rho = fields.read<scalar>(time, density, fieldKind::property).cells;
    }
    if (motion && !phi.faces.empty() && fields.found(time, "meshPhi"))
    {
        motion->storedFlux =
            fields.read<scalar>(time, "meshPhi", fieldKind::flux).faces;
    }
    mri::FlowField field =
        toFlowField(mesh, names, U, std::move(phi), rho, motion);
    field.holdsMeans = isSolution(fields, names, time);
    if (names.turbulence)
    {
        addTurbulence(
            field, motion ? motion->now : mesh, names,
            storedTurbulence(fields, time));
    }
    return field;
}

} // namespace Foam
