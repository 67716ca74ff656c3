// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_BufferBuilder_H
#define mri_BufferBuilder_H

#include "Buffer.H"

namespace mri
{

//- Gathers an array of unknown length for a Buffer. Unlike a vector it never
//  holds two copies, neither as it grows nor as it is handed over.
template<class Type>
class BufferBuilder
{
    //- So large that the system gets each back when it is freed
    static constexpr std::size_t inAChunk =
        (std::size_t{4} << 20) / sizeof(Type);

    std::vector<std::vector<Type>> chunks_;
    std::size_t size_ = 0;

public:
    std::size_t size() const { return size_; }

    Type& add(const Type& value = {})
    {
        if (size_++ % inAChunk == 0)
        {
            chunks_.emplace_back().reserve(inAChunk);
        }
        return chunks_.back().emplace_back(value);
    }

    //- Leaves this empty
    Buffer<Type> moveTo(Backend& backend)
    {
        Buffer<Type> buffer(backend, std::exchange(size_, 0));
        for (std::size_t n = 0; n < chunks_.size(); ++n)
        {
            const std::vector<Type> chunk = std::move(chunks_[n]);
            buffer.upload(chunk.data(), chunk.size(), n * inAChunk);
        }
        chunks_.clear();
        return buffer;
    }
};

} // namespace mri

#endif
