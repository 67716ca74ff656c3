// SPDX-License-Identifier: GPL-3.0-or-later

#include "CellPacker.H"

#include "eigenTypes.H"

#include <Eigen/LU>

namespace mri
{
namespace
{

constexpr std::size_t facesOfABox = 6;
constexpr std::int64_t keysOfARank = std::int64_t{1} << 32;

//- A cell's name on every rank; exact as a double
double keyOf(const CellId& id)
{
    return static_cast<double>(keysOfARank * (id.rank + 1) + id.cell);
}

//- The box of tissue is numbered as a whole
double keyInTissue(Index number)
{
    return keyOf({-1, number});
}

} // namespace

void KeyTable::set(double key, Index number)
{
    const std::size_t part = static_cast<std::int64_t>(key) / keysOfARank;
    const std::size_t cell = static_cast<std::int64_t>(key) % keysOfARank;
    numbers_.resize(std::max(numbers_.size(), part + 1));
    numbers_[part].resize(std::max(numbers_[part].size(), cell + 1), -1);
    numbers_[part][cell] = number;
}

Index KeyTable::find(double key) const
{
    if (key < 0)
    {
        return -1;
    }
    const std::size_t part = static_cast<std::int64_t>(key) / keysOfARank;
    const std::size_t cell = static_cast<std::int64_t>(key) % keysOfARank;
    return part < numbers_.size() && cell < numbers_[part].size()
               ? numbers_[part][cell]
               : -1;
}

CellPacker::CellPacker(const Domain& domain, Spins spins)
    : domain_(domain),
      spins_(std::move(spins)),
      cellFaces_(domain.mesh),
      neighbours_(domain.mesh, cellFaces_, domain.ranks),
      inBox_(tissueNumbers(domain))
{
}

std::size_t CellPacker::mostFacesOf(Index cell) const
{
    return inBox_[cell] >= 0 ? facesOfABox : cellFaces_[cell].size();
}

void CellPacker::pack(
    Index cell, const Bounds& bounds, bool isFitted,
    Communicator::Message& message)
{
    const bool isTissue = inBox_[cell] >= 0;
    const std::vector<FaceRecord> faces =
        isTissue ? facesInTissue(cell) : facesInMesh(cell);
    const Eigen::Matrix3d shrink =
        stretchOf(domain_.mesh.spread(cell)).inverse();
    putRecord(
        message, CellRecord{
                     isTissue ? keyInTissue(inBox_[cell])
                              : keyOf(neighbours_.idOf(cell)),
                     1.0 * sizeOf(faces),
                     1.0 * isTissue,
                     1.0 * isFitted,
                     domain_.mesh.volume(cell),
                     {domain_.mesh.centre(cell), toTensor3(shrink)},
                     bounds});
    for (const FaceRecord& face : faces)
    {
        putRecord(message, face);
    }
    spins_.forEachProperty(
        [&](const Property& property)
        {
            if (!property.values.empty())
            {
                message.push_back(property.values[cell]);
            }
        });
    for (const auto& coil : spins_.coils)
    {
        putRecord(message, coil[cell]);
    }
}

std::vector<FaceRecord> CellPacker::facesInMesh(Index cell) const
{
    const std::vector<Wall>& walls = domain_.survey.walls;
    std::vector<FaceRecord> records;
    records.reserve(mostFacesOf(cell));
    for (const Index n : cellFaces_[cell])
    {
        const Mesh::Face face = domain_.mesh.face(n);
        if (isZero(face.area))
        {
            continue;
        }
        FaceRecord record{
            ((face.owner == cell ? 1 : -1) / mag(face.area)) * face.area,
            face.centre, mag(face.area), PathFace::wall};
        const Wall wall = walls.empty() ? Wall::none : walls[n];
        if (const auto across = neighbours_.across(cell, n))
        {
            record.across = keyOf(across->id);
            record.hasDetail = across->cyclic;
            record.detail = across->shift;
        }
        else if (face.neighbour == Mesh::boundary && wall == Wall::none)
        {
            record.across = PathFace::open;
            record.hasDetail = 1;
            record.detail =
                spins_.inflow ? spins_.inflow(n) : Vec3{0, 0, spins_.M0[cell]};
        }
        else
        {
            record.noSlip =
                face.neighbour == Mesh::boundary && wall == Wall::noSlip;
        }
        records.push_back(record);
    }
    return records;
}

std::vector<FaceRecord> CellPacker::facesInTissue(Index cell) const
{
    const StillTissue& tissue = *tissueOf(domain_);
    std::vector<FaceRecord> records;
    Index stride = 1;
    for (int axis = 0; axis < 3; ++axis)
    {
        const Index count = tissue.boxCounts()[axis];
        for (const int sign : {-1, 1})
        {
            const Vec3 normal = toVec3(sign * Eigen::Vector3d::Unit(axis));
            const Index next = inBox_[cell] / stride % count + sign;
            records.push_back(
                {normal,
                 domain_.mesh.centre(cell)
                     + (dot(cmptMag(normal), tissue.boxCellSize()) / 2)
                           * normal,
                 domain_.mesh.volume(cell)
                     / dot(cmptMag(normal), tissue.boxCellSize()),
                 next < 0 || next == count
                     ? PathFace::wall
                     : keyInTissue(inBox_[cell] + sign * stride)});
        }
        stride *= count;
    }
    return records;
}

} // namespace mri
