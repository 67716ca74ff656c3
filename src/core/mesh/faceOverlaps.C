// SPDX-License-Identifier: GPL-3.0-or-later

#include "faceOverlaps.H"

#include <algorithm>

namespace mri
{
namespace
{

//- A ball that holds a face
struct Ball
{
    Vec3 centre;
    double radius = 0;

    explicit Ball(const Polygon& polygon) : centre(centreOf(polygon))
    {
        for (const Vec3& corner : polygon)
        {
            radius = std::max(radius, mag(corner - centre));
        }
    }
};

//- The part on the side of a plane to which `inward` points
Polygon clipped(const Polygon& polygon, const Vec3& onPlane, const Vec3& inward)
{
    Polygon kept;
    for (std::size_t n = 0; n < polygon.size(); ++n)
    {
        const Vec3& next = polygon[(n + 1) % polygon.size()];
        const double height = dot(polygon[n] - onPlane, inward);
        const double nextHeight = dot(next - onPlane, inward);
        if (height >= 0)
        {
            kept.push_back(polygon[n]);
        }
        if ((height > 0 && nextHeight < 0) || (height < 0 && nextHeight > 0))
        {
            kept.push_back(
                polygon[n]
                + (height / (height - nextHeight)) * (next - polygon[n]));
        }
    }
    return kept;
}

//- The part of a face that lies within the edges of another
Polygon covered(Polygon face, const Polygon& other)
{
    // Seen along the mean of their normals, neighbouring faces of a curved
    // patch leave hardly any gap
    const Vec3 own = areaOf(face);
    const Vec3 opposite = areaOf(other);
    if (dot(own, opposite) > -0.5 * mag(own) * mag(opposite))
    {
        return {};
    }
    const Vec3 normal = (1 / mag(opposite)) * opposite - (1 / mag(own)) * own;
    for (std::size_t n = 0; n < other.size(); ++n)
    {
        face = clipped(
            face, other[n],
            cross(normal, other[(n + 1) % other.size()] - other[n]));
    }
    return face.size() > 2
                   && mag(areaOf(face))
                          > 1e-6 * std::min(mag(own), mag(opposite))
               ? face
               : Polygon();
}

} // namespace

Vec3 areaOf(const Polygon& polygon)
{
    Vec3 area;
    for (std::size_t n = 2; n < polygon.size(); ++n)
    {
        area +=
            0.5 * cross(polygon[n - 1] - polygon[0], polygon[n] - polygon[0]);
    }
    return area;
}

Vec3 centreOf(const Polygon& polygon)
{
    const Vec3 whole = areaOf(polygon);
    Vec3 centre = polygon[0];
    for (std::size_t n = 2; n < polygon.size() && !isZero(whole); ++n)
    {
        const Vec3 a = polygon[n - 1] - polygon[0];
        const Vec3 b = polygon[n] - polygon[0];
        centre += (dot(cross(a, b), whole) / (6 * dot(whole, whole))) * (a + b);
    }
    return centre;
}

std::vector<FaceOverlap> faceOverlaps(
    const std::vector<Polygon>& faces, const std::vector<Polygon>& others)
{
    // Candidates are looked for along a direction that no patch lies across
    const auto height = [](const Ball& ball) {
        return dot(ball.centre, {0.48, 0.6, 0.64});
    };
    const std::vector<Ball> balls(others.begin(), others.end());
    std::vector<std::pair<double, Index>> byHeight;
    double largest = 0;
    for (const Ball& ball : balls)
    {
        byHeight.emplace_back(height(ball), sizeOf(byHeight));
        largest = std::max(largest, ball.radius);
    }
    std::sort(byHeight.begin(), byHeight.end());

    std::vector<FaceOverlap> overlaps;
    for (Index face = 0; face < sizeOf(faces); ++face)
    {
        const Ball ball(faces[face]);
        const double reach = ball.radius + largest;
        for (auto other = std::lower_bound(
                 byHeight.begin(), byHeight.end(),
                 std::pair(height(ball) - reach, 0));
             other != byHeight.end() && other->first <= height(ball) + reach;
             ++other)
        {
            const Ball& near = balls[other->second];
            Polygon part =
                mag(near.centre - ball.centre) < near.radius + ball.radius
                    ? covered(faces[face], others[other->second])
                    : Polygon();
            if (!part.empty())
            {
                overlaps.push_back({face, other->second, std::move(part)});
            }
        }
    }
    return overlaps;
}

} // namespace mri
