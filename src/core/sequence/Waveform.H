// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Waveform_H
#define mri_Waveform_H

#include "Vec3.H"

#include <algorithm>
#include <vector>

namespace mri
{

//- A Waveform is linear between its points, and zero outside them. Two points
//  at one time make a jump.
template<class Value>
class Waveform
{
public:
    struct Point
    {
        double time;
        Value value;

        //- Single and double integral up to this point
        Value area;
        Value areaIntegral;
    };

private:
    std::vector<Point> points_;

    //- Continue from a point for a time, at the given slope
    static Point extend(const Point& from, double dt, const Value& slope)
    {
        return {
            from.time + dt, from.value + dt * slope,
            from.area + dt * (from.value + (dt / 2) * slope),
            from.areaIntegral
                + dt
                      * (from.area
                         + (dt / 2) * (from.value + (dt / 3) * slope))};
    }

    static Value slope(const Point& from, double time, const Value& value)
    {
        return time > from.time
                   ? (1 / (time - from.time)) * (value - from.value)
                   : Value{};
    }

public:
    //- Times must not decrease
    void append(double time, const Value& value)
    {
        Point point{};
        if (!points_.empty())
        {
            const Point& last = points_.back();
            point = extend(last, time - last.time, slope(last, time, value));
        }
        point.time = time;
        point.value = value;
        points_.push_back(point);
    }

    const std::vector<Point>& points() const { return points_; }

    double end() const { return points_.empty() ? 0 : points_.back().time; }

    //- Return the value and its integrals at a time. At a jump, this gives the
    //  value after it.
    Point at(double time) const
    {
        const auto next = std::upper_bound(
            points_.begin(), points_.end(), time,
            [](double t, const Point& point) { return t < point.time; });
        if (next == points_.begin())
        {
            return {time, Value{}, Value{}, Value{}};
        }
        Point last = *(next - 1);
        if (next == points_.end())
        {
            last.value = Value{};
            return extend(last, time - last.time, Value{});
        }
        return extend(
            last, time - last.time, slope(last, next->time, next->value));
    }

    //- Return the value at a time. At a jump, this gives the value before it.
    Value valueBefore(double time) const
    {
        const auto next = std::lower_bound(
            points_.begin(), points_.end(), time,
            [](const Point& point, double t) { return point.time < t; });
        if (next == points_.begin() || next == points_.end())
        {
            return Value{};
        }
        return next->time == time ? next->value : at(time).value;
    }

    Value area() const
    {
        return points_.empty() ? Value{} : points_.back().area;
    }
};

} // namespace mri

#endif
