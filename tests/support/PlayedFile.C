// SPDX-License-Identifier: GPL-3.0-or-later

#include "PlayedFile.H"

#include <algorithm>
#include <map>
#include <sstream>

namespace oracle
{
namespace
{

using Row = std::vector<double>;

struct Tables
{
    //- By the section's heading, and then by a row's first number
    std::map<std::string, std::map<int, Row>> sections;
    std::map<int, Row> shapes;

    explicit Tables(const std::string& contents)
    {
        std::istringstream in(contents);
        std::string heading;
        Row* shape = nullptr;
        for (std::string line; std::getline(in, line);)
        {
            std::istringstream words(line);
            Row row;
            for (double number = 0; words >> number;)
            {
                row.push_back(number);
            }
            if (line.rfind('[', 0) == 0 || line.rfind("extension", 0) == 0)
            {
                heading = line;
            }
            else if (line.rfind("shape_id", 0) == 0)
            {
                shape = &shapes[std::stoi(line.substr(8))];
            }
            else if (!row.empty() && shape)
            {
                shape->push_back(row[0]);
            }
            else if (!row.empty())
            {
                sections[heading][static_cast<int>(row[0])] = row;
            }
        }
    }

    //- Null for the number zero
    const Row* find(const char* heading, double id) const
    {
        return id == 0 ? nullptr
                       : &sections.at(heading).at(static_cast<int>(id));
    }

    bool isTriggered(const Row& block) const
    {
        const Row* link = find("[EXTENSIONS]", block[7]);
        return link
               && sections.count(
                      "extension TRIGGERS "
                      + std::to_string(std::lround((*link)[1])))
                      > 0;
    }
};

//- From a block's start [s]
std::array<double, 4> cornersOf(const Row& trapezoid)
{
    const double start = 1e-6 * trapezoid[5];
    const double top = start + 1e-6 * trapezoid[2];
    const double fall = top + 1e-6 * trapezoid[3];
    return {start, top, fall, fall + 1e-6 * trapezoid[4]};
}

//- [rad/(m s)]
double gradientAt(const Row& trapezoid, double time)
{
    const auto [start, top, fall, end] = cornersOf(trapezoid);
    return 2 * pi * trapezoid[1]
           * std::clamp(
               std::min(
                   (time - start) / (top - start), (end - time) / (end - fall)),
               0.0, 1.0);
}

//- In 40 parts. The file's phases have the sense opposite to ours.
std::vector<std::complex<double>>
fieldOf(const Tables& tables, const Row& pulse)
{
    constexpr std::size_t nParts = 40;
    const Row& sizes = tables.shapes.at(static_cast<int>(pulse[2]));
    const Row& turns = tables.shapes.at(static_cast<int>(pulse[3]));

    const std::size_t count = nParts * sizes.size();
    std::vector<std::complex<double>> field(nParts);
    for (std::size_t n = 0; n < count; ++n)
    {
        field[n / sizes.size()] += std::polar(
            2 * pi * pulse[1] * sizes[n / nParts]
                / static_cast<double>(sizes.size()),
            -2 * pi * turns[n / nParts] - pulse[10]);
    }
    return field;
}

} // namespace

PlayedFile::PlayedFile(const std::string& contents, double period)
{
    const Tables tables(contents);
    double now = 0;
    for (const auto& [number, block] : tables.sections.at("[BLOCKS]"))
    {
        if (tables.isTriggered(block))
        {
            const double wait = period * std::ceil(now / period - 1e-9) - now;
            steps.push_back({now, std::max(wait, 0.0)});
            now += wait;
        }

        // The block is cut wherever something changes, or a sample is taken
        std::map<long, std::complex<double>> cuts;
        const auto cutAt = [&](double time) -> std::complex<double>&
        { return cuts[std::lround(1e10 * time)]; };
        cutAt(1e-5 * block[1]);
        std::array<const Row*, 3> gradients{};
        for (std::size_t axis = 0; axis < 3; ++axis)
        {
            gradients[axis] = tables.find("[TRAP]", block[3 + axis]);
            for (std::size_t n = 0; gradients[axis] && n < 4; ++n)
            {
                cutAt(cornersOf(*gradients[axis])[n]);
            }
        }
        const Row* pulse = tables.find("[RF]", block[2]);
        if (pulse)
        {
            cutAt(1e-6 * (*pulse)[6]);
            cutAt(1e-6 * ((*pulse)[6] + 2 * (*pulse)[5]));
        }
        const Row* adc = tables.find("[ADC]", block[6]);
        for (int sample = 0; adc && sample < (*adc)[1]; ++sample)
        {
            cutAt(1e-6 * (*adc)[3] + 1e-9 * (*adc)[2] * (sample + 0.5)) =
                std::polar(1.0, (*adc)[7]);
        }

        double begin = 0;
        std::vector<std::size_t> sampled;
        cuts.erase(0);
        for (const auto& [cut, receiver] : cuts)
        {
            const double end = 1e-10 * static_cast<double>(cut);
            const double dt = end - begin;
            Step step{now + begin, dt};
            for (std::size_t axis = 0; axis < 3; ++axis)
            {
                const Row* trapezoid = gradients[axis];
                const double first =
                    trapezoid ? gradientAt(*trapezoid, begin) : 0;
                const double last = trapezoid ? gradientAt(*trapezoid, end) : 0;
                step.moment[axis] = dt * (first + last) / 2;
                step.firstMoment[axis] = dt * dt * (last - first) / 12;
            }
            if (pulse && std::abs(begin - 1e-6 * (*pulse)[6]) < 1e-9)
            {
                step.field = fieldOf(tables, *pulse);
                step.frequency = (*pulse)[9];
            }
            if (receiver != 0.0)
            {
                step.receiver = receiver;
                sampled.push_back(steps.size());
            }
            steps.push_back(step);
            begin = end;
        }
        if (!sampled.empty())
        {
            readouts.push_back({sampled.front(), sampled.back()});
        }
        now += 1e-5 * block[1];
    }
}

} // namespace oracle
