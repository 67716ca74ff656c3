// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SampleQueue_H
#define mri_SampleQueue_H

#include "Sample.H"

#include <algorithm>

namespace mri
{

//- The values of a source's samples, in their order, until the scan takes them
class SampleQueue : public SampleSink
{
    Index nCoils_;

    //- Coil by coil, from `next_` on [m^3 M0]
    std::vector<Complex> values_;
    std::size_t next_ = 0;

    double nTaken_ = 0;

public:
    explicit SampleQueue(Index nCoils) : nCoils_(nCoils)
    {
        // So that a usual scan allocates nothing as it runs
        constexpr std::size_t usualSamples = 1024;
        values_.reserve(usualSamples * nCoils);
    }

    Index nCoils() const { return nCoils_; }

    bool empty() const { return next_ == values_.size(); }

    //- Of the whole sequence so far
    double nTaken() const { return nTaken_; }

    //- Room for the values of so many more samples, until the next call
    Complex* extend(std::size_t nSamples)
    {
        // Values are moved up only when most of them have been taken
        if (2 * next_ >= values_.size())
        {
            values_.erase(
                values_.begin(),
                values_.begin() + static_cast<std::ptrdiff_t>(next_));
            next_ = 0;
        }
        const std::size_t end = values_.size();
        values_.resize(end + nSamples * nCoils_);
        return values_.data() + end;
    }

    void take(const Sample& sample) override
    {
        std::copy_n(sample.values, nCoils_, extend(1));
    }

    //- The first sample's values
    const Complex* first() const { return &values_[next_]; }

    //- Add those to some others, and remove them
    void addFirstTo(Complex* sums, const Complex& weight = 1)
    {
        for (Index coil = 0; coil < nCoils_; ++coil)
        {
            sums[coil] += weight * values_[next_++];
        }
        ++nTaken_;
    }

    std::vector<Complex> waiting() const
    {
        return {
            values_.begin() + static_cast<std::ptrdiff_t>(next_),
            values_.end()};
    }

    //- Hold these values, the last of which is of the `end`-th sample
    void reset(const std::vector<Complex>& values, double end)
    {
        values_ = values;
        next_ = 0;
        nTaken_ = end - 1.0 * sizeOf(values) / nCoils_;
    }
};

} // namespace mri

#endif
