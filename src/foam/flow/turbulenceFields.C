// SPDX-License-Identifier: GPL-3.0-or-later

#include "turbulenceFields.H"

#include "eddyLaws.H"
#include "faceValues.H"

namespace Foam
{
namespace
{

//- As in the k-epsilon and k-omega models
constexpr scalar Cmu = 0.09;

//- Eddies that last so long are frozen for any scan [s]
constexpr scalar longestLifetime = 1e3;

//- Bounds a viscosity that is worked out where nothing dissipates [m]
constexpr scalar largestEddy = 0.02;

//- The names that a field of the model may have, the best first. The function
//  object turbulenceFields puts the name of the model's dictionary before it.
std::vector<word> namesOf(const word& field, const flowFieldNames& names)
{
    std::vector<word> all;
    for (const word& name : {names.besideU(field), field})
    {
        for (const char* prefix :
             {"", "turbulenceProperties:", "momentumTransport:"})
        {
            all.emplace_back(prefix + name);
        }
    }
    return all;
}

//- Under the first of its names that `read` finds
template<class Reader>
auto readAnyName(
    const Reader& read, const word& field, const flowFieldNames& names)
{
    decltype(read(field)) values;
    for (const word& name : namesOf(field, names))
    {
        if (!values)
        {
            values = read(name);
        }
    }
    return values;
}

bool holdsAny(
    const caseFields& fields, const flowFieldNames& names, const word& time,
    const std::vector<word>& wanted)
{
    bool found = false;
    for (const word& field : wanted)
    {
        for (const word& name : namesOf(field, names))
        {
            found = found || fields.found(time, name);
        }
    }
    return found;
}

//- In SI units. A solver's slight undershoots become zero.
std::optional<scalarField> readPositive(
    const turbulenceSource& source, const flowFieldNames& names,
    const word& name, scalar unit)
{
    std::optional<scalarField> values =
        readAnyName(source.scalars, name, names);
    if (!values)
    {
        return {};
    }
    if (!std::all_of(
            values->begin(), values->end(),
            [](scalar value) { return std::isfinite(value); }))
    {
        throw mri::Error(
            "the field ", name, " of ", source.place, " is not finite");
    }
    const scalar least = gMin(*values);
    if (least < -0.01 * gMax(*values))
    {
        throw mri::Error(
            "the field ", name, " of ", source.place, " goes down to ", least,
            ", but flow/turbulence needs it to be zero or more. Has the flow "
            "converged?");
    }
    return scalarField(unit * max(*values, scalar(0)));
}

std::optional<symmTensorField>
readStresses(const turbulenceSource& source, const flowFieldNames& names)
{
    const word& given = names.turbulence->R;
    std::optional<symmTensorField> R =
        given.empty() ? readAnyName(source.tensors, "R", names)
                      : source.tensors(given);
    if (!R && !given.empty())
    {
        throw mri::Error(
            "entry 'flow/turbulence/R' names the field ", given, ", which ",
            source.place, " does not hold");
    }
    return R;
}

//- On the axes of the scan
mri::Tensor3 toScan(const symmTensor& R, const scanGeometry& geometry)
{
    const auto row = [&](const mri::Vec3& axis)
    { return geometry.toScan(R & toVector(axis)); };
    return {row(geometry.axes.x), row(geometry.axes.y), row(geometry.axes.z)};
}

//- Viscosity times area over distance, for each face between two cells [m^3/s]
std::vector<double>
exchangeOf(const meshView& view, const scalarField& viscosity)
{
    const meshShape& shape = view.shape();
    const scalarField onFaces = interpolate(
        shape, 1,
        [&](label celli, label /*facei*/) { return viscosity[celli]; });
    const scalarField distances = sumOfDistances(shape);
    std::vector<double> exchange(view.nFaces());
    forAll(onFaces, facei)
    {
        exchange[facei] = distances[facei] > 0
                              ? view.scale() * onFaces[facei]
                                    * magSqr(shape.faceAreas()[facei])
                                    / distances[facei]
                              : 0;
    }
    return exchange;
}

} // namespace

turbulenceSource storedTurbulence(const caseFields& fields, const word& time)
{
    return {
        mri::text("the time folder ", fields.source().root() / time),
        [&fields, time](const word& name)
        {
            return fields.found(time, name) ? std::optional(
                       fields.read<scalar>(time, name, fieldKind::property)
                           .cells)
                                            : std::nullopt;
        },
        [&fields, time](const word& name)
        {
            return fields.found(time, name) ? std::optional(
                       fields.read<symmTensor>(time, name, fieldKind::property)
                           .cells)
                                            : std::nullopt;
        }};
}

void addTurbulence(
    mri::FlowField& field, const meshView& mesh, const flowFieldNames& names,
    const turbulenceSource& source)
{
    const turbulenceSettings& settings = *names.turbulence;
    const scalar speed = names.velocityScale;
    const std::optional<symmTensorField> R = readStresses(source, names);
    const auto k = readPositive(source, names, "k", sqr(speed));
    const auto epsilon =
        readPositive(source, names, "epsilon", pow3(speed) / names.scale);
    const auto omega =
        epsilon ? std::nullopt
                : readPositive(source, names, "omega", speed / names.scale);
    const auto nut = readPositive(source, names, "nut", speed * names.scale);
    if (!k && !R)
    {
        throw mri::Error(
            "entry 'flow/turbulence' needs the field k or R, which ",
            source.place, " does not hold");
    }
    if (!epsilon && !omega && settings.lifetime == 0)
    {
        throw mri::Error(
            "entry 'flow/turbulence' needs the field epsilon or omega, which ",
            source.place,
            " does not hold. Store one, or give the entry lifetime");
    }

    scalarField viscosity(mesh.nCells());
    forAll(viscosity, celli)
    {
        const scalar third = k ? 2 * (*k)[celli] / 3 : 0;
        const mri::Tensor3 stress =
            R ? mri::realisable(
                toScan(sqr(speed) * (*R)[celli], mesh.geometry()))
              : mri::Tensor3{{third, 0, 0}, {0, third, 0}, {0, 0, third}};
        const scalar energy = k ? (*k)[celli] : trace(stress) / 2;

        // This is k/epsilon
        const scalar turnover =
            settings.lifetime > 0 ? settings.lifetime / settings.CL
            : epsilon             ? energy / ((*epsilon)[celli] + ROOTVSMALL)
                                  : 1 / (Cmu * (*omega)[celli] + ROOTVSMALL);
        const scalar bounded = min(turnover, longestLifetime / settings.CL);
        field.eddies.push_back({stress, settings.CL * bounded});
        viscosity[celli] =
            min(nut ? (*nut)[celli] : Cmu * energy * bounded,
                nut ? VGREAT : largestEddy * std::sqrt(energy));
    }
    field.exchange = exchangeOf(mesh, viscosity);
    field.eddyViscosity.assign(viscosity.begin(), viscosity.end());
}

bool holdsEddies(
    const caseFields& fields, const flowFieldNames& names, const word& time)
{
    return holdsAny(fields, names, time, {"k", "R"});
}

bool holdsDissipation(
    const caseFields& fields, const flowFieldNames& names, const word& time)
{
    return holdsAny(fields, names, time, {"epsilon", "omega"});
}

} // namespace Foam
