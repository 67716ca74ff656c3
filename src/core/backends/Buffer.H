// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Buffer_H
#define mri_Buffer_H

#include "Backend.H"

#include <algorithm>
#include <utility>
#include <vector>

namespace mri
{

//- A copy of an array in a back end's memory
template<class Type>
std::vector<Type>
downloadArray(Backend& backend, const Type* from, std::size_t count)
{
    std::vector<Type> values(count);
    if (count)
    {
        backend.download(values.data(), from, count * sizeof(Type));
    }
    return values;
}

inline std::vector<Vec3>
downloadVectors(Backend& backend, const VectorsView& from, Index count)
{
    std::vector<Vec3> vectors(count);
    const double* first = from.data;
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z})
    {
        const std::vector<double> parts = downloadArray(backend, first, count);
        for (Index i = 0; i < count; ++i)
        {
            vectors[i].*axis = parts[i];
        }
        first += from.stride;
    }
    return vectors;
}

//- An array in a back end's memory
template<class Type>
class Buffer
{
    Backend* backend_ = nullptr;
    Type* data_ = nullptr;
    std::size_t size_ = 0;

public:
    Buffer() = default;

    //- Not initialised
    Buffer(Backend& backend, std::size_t size) : backend_(&backend), size_(size)
    {
        if (size)
        {
            data_ = static_cast<Type*>(backend.allocate(size * sizeof(Type)));
            backend.bytesInUse += size * sizeof(Type);
        }
    }

    Buffer(Backend& backend, const std::vector<Type>& values)
        : Buffer(backend, values.size())
    {
        upload(values);
    }

    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;

    Buffer(Buffer&& other) noexcept { *this = std::move(other); }

    Buffer& operator=(Buffer&& other) noexcept
    {
        std::swap(backend_, other.backend_);
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        return *this;
    }

    ~Buffer()
    {
        if (data_)
        {
            backend_->release(data_);
            backend_->bytesInUse -= size_ * sizeof(Type);
        }
    }

    Type* data() const { return data_; }

    std::size_t size() const { return size_; }

    //- If it is smaller than this it grows, and loses its values
    void makeRoom(Backend& backend, std::size_t size)
    {
        if (size > size_)
        {
            *this = Buffer();
            *this = Buffer(backend, size);
        }
    }

    std::vector<Type> values() const
    {
        return size_ ? downloadArray(*backend_, data_, size_)
                     : std::vector<Type>();
    }

    void upload(const Type* values, std::size_t count, std::size_t offset = 0)
    {
        if (count)
        {
            backend_->upload(data_ + offset, values, count * sizeof(Type));
        }
    }

    void upload(const std::vector<Type>& values)
    {
        upload(values.data(), values.size());
    }

    void download(Type* values, std::size_t count, std::size_t offset = 0) const
    {
        if (count)
        {
            backend_->download(values, data_ + offset, count * sizeof(Type));
        }
    }

    //- From and to numbers of another precision
    template<class Other>
    void upload(const Other* values, std::size_t count, std::size_t offset = 0)
    {
        upload(std::vector<Type>(values, values + count).data(), count, offset);
    }

    template<class Other>
    void
    download(Other* values, std::size_t count, std::size_t offset = 0) const
    {
        std::vector<Type> held(count);
        download(held.data(), count, offset);
        std::copy(held.begin(), held.end(), values);
    }
};

//- A PropertyStore that keeps its arrays in a list, each lengthened to at least
//  a size
inline PropertyStore storeIn(
    std::vector<Buffer<double>>& arrays, Backend& backend, std::size_t size = 0)
{
    return [&arrays, &backend,
            size](const Property& property, double (*convert)(double))
    {
        if (property.values.empty())
        {
            return PropertyView{nullptr, convert(property.uniform)};
        }
        std::vector<double> values(std::max(size, property.values.size()));
        std::transform(
            property.values.begin(), property.values.end(), values.begin(),
            convert);
        return PropertyView{arrays.emplace_back(backend, values).data(), 0};
    };
}

//- A vector at each of a padded number of points
template<class Number>
class VectorBufferOf
{
    Index stride_ = 0;
    Buffer<Number> buffer_;

public:
    VectorBufferOf() = default;

    VectorBufferOf(Backend& backend, Index count)
        : stride_(padded(count)),
          buffer_(backend, 3 * static_cast<std::size_t>(stride_))
    {
    }

    VectorBufferOf(Backend& backend, const std::vector<Vec3>& values)
    {
        assign(backend, values);
    }

    //- See Buffer::makeRoom
    void makeRoom(Backend& backend, Index count)
    {
        stride_ = std::max(stride_, padded(count));
        buffer_.makeRoom(backend, 3 * static_cast<std::size_t>(stride_));
    }

    //- Grows if it must. Any further points become zero.
    void assign(Backend& backend, const std::vector<Vec3>& values)
    {
        makeRoom(backend, sizeOf(values));
        assign([&](Index i)
               { return i < sizeOf(values) ? values[i] : Vec3{}; });
    }

    //- Set every point, padding included, to valueAt(point)
    template<class Function>
    void assign(const Function& valueAt)
    {
        constexpr Index chunk = 512;
        Number parts[3][chunk];
        for (Index first = 0; first < stride_; first += chunk)
        {
            const Index count =
                stride_ - first < chunk ? stride_ - first : chunk;
            for (Index i = 0; i < count; ++i)
            {
                const Vec3 value = valueAt(first + i);
                parts[0][i] = static_cast<Number>(value.x);
                parts[1][i] = static_cast<Number>(value.y);
                parts[2][i] = static_cast<Number>(value.z);
            }
            for (std::size_t axis = 0; axis < 3; ++axis)
            {
                buffer_.upload(parts[axis], count, axis * stride_ + first);
            }
        }
    }

    VectorsViewOf<Number> view() const { return {buffer_.data(), stride_}; }

    Index nNumbers() const { return 3 * stride_; }
};

using VectorBuffer = VectorBufferOf<double>;

} // namespace mri

#endif
