// SPDX-License-Identifier: GPL-3.0-or-later

#include "WorkEnergy.H"

namespace mri
{

static double sumOf(const Weights& weights)
{
    double sum = 0;
    for (const auto& [number, weight] : weights)
    {
        sum += weight;
    }
    return sum;
}

WorkEnergy::WorkEnergy(
    const Fluid& fluid, const Weights& volumes,
    const std::vector<Weights>& outflows, const std::vector<Motion>& w)
    : fluid_(fluid)
{
    // A scan's inflow and outflow differ a little
    double in = 0;
    double out = 0;
    for (const Weights& end : outflows)
    {
        const double rate = sumOf(end);
        (rate > 0 ? out : in) += std::abs(rate);
    }
    if (in <= out / 2 || out <= in / 2)
    {
        return;
    }
    for (const Weights& end : outflows)
    {
        const double whole = sumOf(end) > 0 ? out : in;
        for (const auto& [number, rate] : end)
        {
            endShares_[number] += rate / whole;
        }
    }
    for (const auto& [number, volume] : volumes)
    {
        elements_.push_back(
            {number, 2 * volume / (in + out), w[number].velocity,
             w[number].strainRate()});
    }
}

void WorkEnergy::add(const std::vector<Motion>& flow)
{
    double& momentum = momentum_.emplace_back();
    double& others = others_.emplace_back();
    for (const Element& element : elements_)
    {
        const Motion& u = flow[element.number];
        const Tensor3 strainRate = u.strainRate();
        const Tensor3& ofW = element.strainRateOfW;
        const double friction =
            2 * fluid_.viscosity
            * (dot(strainRate.x, ofW.x) + dot(strainRate.y, ofW.y)
               + dot(strainRate.z, ofW.z));
        momentum +=
            element.weight * fluid_.density * dot(u.velocity, element.w);
        others += element.weight
                  * (friction
                     - fluid_.density
                           * dot(cross(u.velocity, u.vorticity()), element.w));
    }
    for (const auto& [number, share] : endShares_)
    {
        others += share * fluid_.density / 2
                  * dot(flow[number].velocity, flow[number].velocity);
    }
}

std::vector<double> WorkEnergy::drops(const Timeline& timeline) const
{
    std::vector<double> drops = timeline.derivative(momentum_);
    for (std::size_t n = 0; n < drops.size(); ++n)
    {
        drops[n] = elements_.empty() ? NAN : drops[n] + others_[n];
    }
    return drops;
}

} // namespace mri
