// SPDX-License-Identifier: GPL-3.0-or-later

#include "Boxes.H"

#include "eigenTypes.H"

#include <Eigen/LU>

#include <numeric>

namespace mri
{

namespace
{

//- A contact between boxes is left out if it is a smaller share of the surface
//  of each. Paths then pass through a third box.
constexpr double slightContact = 0.02;

//- The second moments about a cell's centre [m^2]
Eigen::Matrix3d spreadOf(const CellFrame& frame)
{
    const Eigen::Matrix3d stretch = toEigen(frame.shrink).inverse();
    return stretch * stretch.transpose() / 12;
}

//- The faces of a box's cells that become one face of the box
struct Contact
{
    //- As in PathFace, but with the number of a box
    Index across = 0;

    //- Faces on the boundary are told apart by these, and by the axis and the
    //  sign of their normal
    bool hasDetail = false;
    bool noSlip = false;
    int direction = 0;

    //- Sums over the faces, weighted by their areas
    double area = 0;
    Vec3 normal{};
    Vec3 centre{};
    Vec3 detail{};

    bool isInternal() const { return across >= 0 && !hasDetail; }

    bool matches(const Contact& other) const
    {
        return across == other.across && hasDetail == other.hasDetail
               && noSlip == other.noSlip && direction == other.direction;
    }
};

int directionOf(const Vec3& normal)
{
    // The factors settle ties on the diagonals
    Eigen::Index axis = 0;
    toEigen(cmptMag(normal))
        .cwiseProduct(Eigen::Vector3d(1, 1.0318, 1.0636))
        .maxCoeff(&axis);
    return static_cast<int>(2 * axis) + (toEigen(normal)[axis] > 0 ? 1 : 0);
}

//- Add a cell's faces to the contacts of its box. Those between boxes of one
//  cell stay as they are.
void addContacts(
    const Polyhedra& fine, Index cell, const Boxes& boxes,
    std::vector<Contact>& contacts)
{
    const Index box = boxes.means.boxOf[cell];
    for (Index n = fine.faceStart[cell]; n < fine.faceStart[cell + 1]; ++n)
    {
        const PathFace& face = fine.faces[n];
        const Polyhedra::FaceShape& shape = fine.shapes[n];
        Contact kind{
            face.across < 0 ? face.across : boxes.means.boxOf[face.across],
            face.detail >= 0, shape.noSlip};
        if (kind.isInternal() && kind.across == box)
        {
            continue;
        }
        kind.direction = kind.isInternal() ? 0 : directionOf(face.normal);
        const bool stays =
            boxes.counts[box] == 1
            && (!kind.isInternal() || boxes.counts[kind.across] == 1);
        const auto found = stays ? contacts.end()
                                 : std::find_if(
                                     contacts.begin(), contacts.end(),
                                     [&](const Contact& other)
                                     { return kind.matches(other); });
        Contact& contact =
            found != contacts.end() ? *found : contacts.emplace_back(kind);
        contact.area += shape.area;
        contact.normal += shape.area * face.normal;
        contact.centre += shape.area * shape.centre;
        contact.detail +=
            shape.area * (kind.hasDetail ? fine.details[face.detail] : Vec3{});
    }
}

//- A spin that lies beyond several planes of its box leaves by the first. So
//  their order may not follow that of the cells, which depends on the ranks.
void sortByPlace(std::vector<Contact>& contacts)
{
    const auto height = [](const Contact& contact)
    { return obliqueHeight(contact.centre) / contact.area; };
    std::sort(
        contacts.begin(), contacts.end(),
        [&](const Contact& a, const Contact& b)
        { return height(a) < height(b); });
}

//- The plane that best parts two boxes, as its normal and a point. The faces
//  between their cells are too jagged to tell it.
std::pair<Vec3, Vec3> planeBetween(const CellFrame& from, const CellFrame& to)
{
    const Eigen::Matrix3d near = spreadOf(from);
    const Eigen::Matrix3d far = spreadOf(to);
    const Vec3 apart = to.centre - from.centre;
    const Eigen::Vector3d normal =
        ((near + far).inverse() * toEigen(apart)).normalized();
    const double nearDepth = std::sqrt(normal.dot(near * normal));
    const double farDepth = std::sqrt(normal.dot(far * normal));
    return {
        toVec3(normal),
        from.centre + (nearDepth / (nearDepth + farDepth)) * apart};
}

} // namespace

Boxes::Boxes(const Polyhedra& fine, const BoxGrid& grid, bool holdsMeans)
    : means{sortIntoBoxes(fine, grid), {}}
{
    for (const Index box : means.boxOf)
    {
        means.nBoxes = std::max(means.nBoxes, box + 1);
    }
    addShapes(fine, holdsMeans);
    addFaces(fine);
    addSpins(fine.spins);
}

void Boxes::addShapes(const Polyhedra& fine, bool holdsMeans)
{
    cells.resize(means.nBoxes);
    counts.resize(means.nBoxes);
    for (Index cell = 0; cell < fine.size(); ++cell)
    {
        const Cell& part = fine.cells[cell];
        Cell& box = cells[means.boxOf[cell]];
        box.bounds.include(part.bounds.low);
        box.bounds.include(part.bounds.high);
        box.volume += part.volume;
        box.isTissue = part.isTissue;
        box.isFitted = box.isFitted || part.isFitted;
        ++counts[means.boxOf[cell]];
    }

    frames.resize(size());
    for (Index cell = 0; cell < fine.size(); ++cell)
    {
        const Index box = means.boxOf[cell];
        means.shares.push_back(fine.cells[cell].volume / cells[box].volume);
        frames[box].centre += means.shares.back() * fine.frames[cell].centre;
        frames[box].shrink = fine.frames[cell].shrink;
    }

    spreads.resize(size());
    std::vector<Tensor3> whole(size());
    for (Index cell = 0; cell < fine.size(); ++cell)
    {
        const Index box = means.boxOf[cell];
        const Vec3 offset = fine.frames[cell].centre - frames[box].centre;
        const Tensor3 ofCentre = symmetricProduct(offset, offset);
        const Tensor3 ofCell =
            ofCentre + toTensor3(spreadOf(fine.frames[cell]));
        whole[box] = whole[box] + means.shares[cell] * ofCell;
        spreads[box] = spreads[box]
                       + means.shares[cell] * (holdsMeans ? ofCell : ofCentre);
    }
    for (Index box = 0; box < size(); ++box)
    {
        if (counts[box] > 1)
        {
            frames[box].shrink = toTensor3(stretchOf(whole[box]).inverse());
        }
    }
}

void Boxes::addFaces(const Polyhedra& fine)
{
    std::vector<double> surfaces(size());
    for (Index cell = 0; cell < fine.size(); ++cell)
    {
        const Index box = means.boxOf[cell];
        for (Index n = fine.faceStart[cell]; n < fine.faceStart[cell + 1]; ++n)
        {
            const Index other = fine.faces[n].across;
            surfaces[box] += other >= 0 && means.boxOf[other] == box
                                 ? 0
                                 : fine.shapes[n].area;
        }
    }

    std::vector<Index> order(fine.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(
        order.begin(), order.end(),
        [this](Index a, Index b) { return means.boxOf[a] < means.boxOf[b]; });
    auto next = order.begin();
    std::vector<Contact> contacts;
    for (Index box = 0; box < size(); ++box)
    {
        contacts.clear();
        for (Index n = 0; n < counts[box]; ++n)
        {
            addContacts(fine, *next++, *this, contacts);
        }
        if (size() < fine.size())
        {
            sortByPlace(contacts);
        }
        for (const Contact& contact : contacts)
        {
            Vec3 normal = toVec3(toEigen(contact.normal).normalized());
            FaceShape shape{
                (1 / contact.area) * contact.centre, contact.area,
                contact.noSlip};
            if (contact.isInternal()
                && counts[box] + counts[contact.across] > 2)
            {
                if (contact.area
                    < slightContact
                          * std::min(surfaces[box], surfaces[contact.across]))
                {
                    continue;
                }
                std::tie(normal, shape.centre) =
                    planeBetween(frames[box], frames[contact.across]);
            }
            const Vec3 detail = (1 / contact.area) * contact.detail;
            addFace(
                normal, shape, contact.across,
                contact.hasDetail ? &detail : nullptr);
        }
        faceStart.push_back(sizeOf(faces));
    }
}

void Boxes::addSpins(const Spins& fine)
{
    spins = fine;
    spins.forEachProperty(
        [this](Property& property)
        {
            if (!property.values.empty())
            {
                property.values = means(property.values);
            }
        });
    for (auto& coil : spins.coils)
    {
        coil = means(coil);
    }
}

} // namespace mri
