// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Record_H
#define mri_Record_H

#include "Error.H"
#include "Vec3.H"

#include <algorithm>
#include <array>
#include <complex>
#include <functional>
#include <vector>

namespace mri
{

//- Numbers on their way into a checkpoint or out of it. A class lists its state
//  once, in a function that calls transfer(), and that serves both ways.
class Record
{
public:
    //- Takes the next chunk of numbers, or fills it; with none at the end
    using Stream = std::function<void(std::vector<double>&)>;

    //- No more numbers of a stream are held at once
    static constexpr std::size_t chunkSize = 1U << 16U;

private:
    bool reading_;
    Stream stream_;
    std::vector<double> numbers_;
    std::size_t next_ = 0;

public:
    Record(bool reading, Stream stream)
        : reading_(reading), stream_(std::move(stream))
    {
    }

    //- To be read from memory
    explicit Record(std::vector<double> numbers)
        : reading_(true), numbers_(std::move(numbers))
    {
    }

    bool reading() const { return reading_; }

    bool exhausted()
    {
        if (reading_ && stream_ && next_ == numbers_.size())
        {
            stream_(numbers_);
            next_ = 0;
        }
        return reading_ && next_ == numbers_.size();
    }

    //- The next number of one that is not exhausted
    double peek() const { return numbers_[next_]; }

    //- Of a record in memory, the numbers that have not been read
    std::vector<double> rest() const
    {
        return {
            numbers_.begin() + static_cast<std::ptrdiff_t>(next_),
            numbers_.end()};
    }

    //- Hand on what has been written
    void flush()
    {
        if (!numbers_.empty())
        {
            stream_(numbers_);
            numbers_.clear();
        }
    }

    //- Throws unless what has been read makes sense
    static void require(bool holds)
    {
        if (!holds)
        {
            throw Error("its record of the points is damaged");
        }
    }

    template<class Number>
    void transfer(Number* values, std::size_t count)
    {
        for (std::size_t i = 0; i < count && !reading_; ++i)
        {
            numbers_.push_back(values[i]);
            if (numbers_.size() == chunkSize)
            {
                flush();
            }
        }
        for (std::size_t i = 0; i < count && reading_; ++i)
        {
            require(!exhausted());
            const double number = numbers_[next_++];
            require(std::is_floating_point_v<Number> || std::abs(number) < 2e9);
            values[i] = static_cast<Number>(number);
        }
    }

    template<class Number>
    void transfer(Number& value)
    {
        transfer(&value, 1);
    }

    void transfer(Vec3& v)
    {
        transfer(v.x);
        transfer(v.y);
        transfer(v.z);
    }

    void transfer(std::complex<double>& value)
    {
        std::array parts{value.real(), value.imag()};
        transfer(parts.data(), parts.size());
        value = {parts[0], parts[1]};
    }

    //- A list after its length. It grows as it is read, so that a damaged
    // length
    //  meets the record's end and not the memory's.
    template<class Type>
    void transferList(std::vector<Type>& list)
    {
        auto count = static_cast<double>(list.size());
        transfer(count);
        list.resize(reading_ ? 0 : list.size());
        for (std::size_t n = 0; static_cast<double>(n) < count; ++n)
        {
            transfer(reading_ ? list.emplace_back() : list[n]);
        }
    }

    //- A whole number that must lie in a range
    void transfer(Index& value, Index least, Index most)
    {
        transfer(value);
        require(value >= least && value <= most);
    }

    //- The first `count` numbers of a Buffer
    template<class Array>
    void transferBuffer(Array& buffer, std::size_t count)
    {
        std::vector<double> values;
        for (std::size_t done = 0; done < count; done += values.size())
        {
            values.resize(std::min(count - done, chunkSize));
            if (!reading_)
            {
                buffer.download(values.data(), values.size(), done);
            }
            transfer(values.data(), values.size());
            if (reading_)
            {
                buffer.upload(values.data(), values.size(), done);
            }
        }
    }
};

//- The named records of a checkpoint, on their way into it or out of it
class Records
{
public:
    //- A record's version rises when its layout changes
    struct Name
    {
        std::string text;
        std::uint32_t version = 1;
    };

    virtual ~Records() = default;

    virtual bool reading() const = 0;

    //- Whether the checkpoint that is being read has a record
    virtual bool has(const Name& /*name*/) const { return false; }

    //- Write a record, or read it if it is there
    virtual void transfer(
        const Name& name, const std::function<void(Record&)>& contents) = 0;

    //- The same for one that is written only if it is needed
    void transferIf(
        bool needed, const Name& name,
        const std::function<void(Record&)>& contents)
    {
        if (needed || reading())
        {
            transfer(name, contents);
        }
    }
};

} // namespace mri

#endif
