// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Vec3_H
#define mri_Vec3_H

#include <cmath>
#include <cstdint>

#ifdef __CUDACC__
#define MRI_HOST_DEVICE __host__ __device__
#else
#define MRI_HOST_DEVICE
#endif

namespace mri
{

//- Numbers cells, faces and matrix entries of one rank
using Index = std::int32_t;

//- A vector that can be handed to a GPU as it is
struct Vec3
{
    double x = 0;
    double y = 0;
    double z = 0;
};

MRI_HOST_DEVICE inline Vec3 operator+(const Vec3& a, const Vec3& b)
{
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

MRI_HOST_DEVICE inline Vec3 operator-(const Vec3& a, const Vec3& b)
{
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

MRI_HOST_DEVICE inline Vec3 operator-(const Vec3& a)
{
    return {-a.x, -a.y, -a.z};
}

MRI_HOST_DEVICE inline Vec3 operator*(double s, const Vec3& a)
{
    return {s * a.x, s * a.y, s * a.z};
}

MRI_HOST_DEVICE inline bool operator==(const Vec3& a, const Vec3& b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

MRI_HOST_DEVICE inline bool isZero(const Vec3& a)
{
    return a == Vec3{};
}

MRI_HOST_DEVICE inline double dot(const Vec3& a, const Vec3& b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Vec3& operator+=(Vec3& a, const Vec3& b)
{
    return a = a + b;
}

inline double mag(const Vec3& a)
{
    return std::sqrt(dot(a, a));
}

MRI_HOST_DEVICE inline Vec3 cross(const Vec3& a, const Vec3& b)
{
    return {
        a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline Vec3 cmptMag(const Vec3& a)
{
    return {std::abs(a.x), std::abs(a.y), std::abs(a.z)};
}

inline Vec3 cmptMax(const Vec3& a, const Vec3& b)
{
    return {std::fmax(a.x, b.x), std::fmax(a.y, b.y), std::fmax(a.z, b.z)};
}

inline Vec3 cmptMin(const Vec3& a, const Vec3& b)
{
    return -cmptMax(-a, -b);
}

inline double maxMag(const Vec3& a)
{
    return std::fmax(std::abs(a.x), std::fmax(std::abs(a.y), std::abs(a.z)));
}

//- A symmetric 3 x 3 tensor, by rows
struct Tensor3
{
    Vec3 x;
    Vec3 y;
    Vec3 z;
};

MRI_HOST_DEVICE inline Vec3 operator*(const Tensor3& t, const Vec3& a)
{
    return {dot(t.x, a), dot(t.y, a), dot(t.z, a)};
}

inline Tensor3 operator+(const Tensor3& a, const Tensor3& b)
{
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

inline Tensor3 operator*(double s, const Tensor3& t)
{
    return {s * t.x, s * t.y, s * t.z};
}

//- The mean of a b^T and b a^T
inline Tensor3 symmetricProduct(const Vec3& a, const Vec3& b)
{
    return 0.5
           * Tensor3{a.x * b + b.x * a, a.y * b + b.y * a, a.z * b + b.z * a};
}

inline double trace(const Tensor3& t)
{
    return t.x.x + t.y.y + t.z.z;
}

template<class Container>
Index sizeOf(const Container& items)
{
    return static_cast<Index>(items.size());
}

//- The component on the first, second or third axis
inline double along(const Vec3& v, int axis)
{
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}

} // namespace mri

#endif
