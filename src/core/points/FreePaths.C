// SPDX-License-Identifier: GPL-3.0-or-later

#include "FreePaths.H"

namespace mri
{

Index FreePaths::nKept(const PointSetting& setting)
{
    // Each takes 68 bytes a point
    constexpr double most = 32;
    const double needed =
        pieces(setting.zone.longestFreeTime, setting.flow.segmentTime);
    return setting.flow.constant() ? static_cast<Index>(std::min(needed, most))
                                   : 0;
}

FreePaths::FreePaths(PointSetting& setting, const Tracer& tracer)
    : setting_(setting),
      tracer_(tracer),
      afterKept_(
          setting.domain.backend, nKept(setting) > 0 ? tracer.size() : 0),
      latest(setting.domain.backend, tracer.size()),
      walkers(setting.domain.backend, tracer.size())
{
    while (sizeOf(kept_) < nKept(setting))
    {
        kept_.emplace_back(setting.domain.backend, tracer.size());
    }
}

void FreePaths::next()
{
    if (++number_ < nTraced_)
    {
        return;
    }
    const bool keeps = number_ < sizeOf(kept_);
    const Walkers& from = number_ == 0               ? tracer_.seeds
                          : number_ <= sizeOf(kept_) ? afterKept_
                                                     : walkers;
    tracer_.trace(
        setting_.boxes.flow(setting_.flow.afterPulse(number_)), from,
        setting_.flow.segmentTime, keeps ? afterKept_ : walkers, segment());
    nTraced_ += keeps ? 1 : 0;
}

void FreePaths::skipTo(Index segment)
{
    for (restart(); number_ < std::min(segment, sizeOf(kept_) - 1);)
    {
        next();
    }
    number_ = segment;
}

} // namespace mri
