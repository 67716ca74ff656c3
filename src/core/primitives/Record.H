// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Record_H
#define mri_Record_H

#include "Error.H"
#include "Vec3.H"

#include <algorithm>
#include <vector>

namespace mri
{

//- Numbers on their way into a checkpoint or out of it. A class lists its state
//  once, in a function that calls transfer(), and that serves both ways.
class Record
{
    std::vector<double> numbers_;
    bool reading_ = false;
    std::size_t next_ = 0;

public:
    //- To be written
    Record() = default;

    //- Make room at once, so that growing does not take twice the memory
    void reserve(std::size_t count) { numbers_.reserve(count); }

    std::vector<double> release() { return std::move(numbers_); }

    //- To be read
    explicit Record(std::vector<double> numbers)
        : numbers_(std::move(numbers)), reading_(true)
    {
    }

    bool reading() const { return reading_; }

    bool exhausted() const { return reading_ && next_ == numbers_.size(); }

    const std::vector<double>& numbers() const { return numbers_; }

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
        if (!reading_)
        {
            numbers_.insert(numbers_.end(), values, values + count);
            return;
        }
        require(count <= numbers_.size() - next_);
        for (std::size_t i = 0; i < count; ++i)
        {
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

    //- A whole number that must lie in a range
    void transfer(Index& value, Index least, Index most)
    {
        transfer(value);
        require(value >= least && value <= most);
    }

    //- The first `count` numbers of a Buffer, each of which must be `valid`
    template<class Array, class Test>
    void transferBuffer(Array& buffer, std::size_t count, const Test& valid)
    {
        std::vector<std::remove_pointer_t<decltype(buffer.data())>> values(
            count);
        if (!reading_)
        {
            buffer.download(values.data(), count);
        }
        transfer(values.data(), count);
        if (reading_)
        {
            require(std::all_of(values.begin(), values.end(), valid));
            buffer.upload(values);
        }
    }

    template<class Array>
    void transferBuffer(Array& buffer, std::size_t count)
    {
        transferBuffer(buffer, count, [](double /*value*/) { return true; });
    }
};

} // namespace mri

#endif
