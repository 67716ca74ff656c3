// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Listener_H
#define mri_Listener_H

#include "Playhead.H"
#include "SettledView.H"

#include <optional>

namespace mri
{

//- Follows the history as it is played, and may look at it
class Listener
{
public:
    //- Does the work that is put off and returns the view, so it costs nothing
    //  unless it is called
    class Look
    {
    public:
        virtual ~Look() = default;
        virtual SettledView operator()() const = 0;
    };

    virtual ~Listener() = default;

    //- The playhead is at the start of a pulse, and the envelopes have the
    //  carriers for it
    virtual void
    pulseBegins(const Playhead& playhead, const SettledView& view) = 0;

    //- A Bloch step is being taken from the playhead on. The view is for the
    //  time `now` in its block, which is one of the step's ends.
    virtual void stepPasses(
        const Playhead& playhead, const Step& step, double now,
        const Look& look) = 0;
};

//- A Look that calls a function, with none of the allocation of std::function
template<class Function>
class LookBy : public Listener::Look
{
    Function function_;

public:
    explicit LookBy(Function function) : function_(std::move(function)) {}

    SettledView operator()() const override { return function_(); }
};

//- What an integrator carries from one step to the next, for a checkpoint
struct IntegratorState
{
    //- By how much transport is behind the playhead [s]
    double lag = 0;

    //- If steps are controlled, the length that the next will try [s]
    std::optional<double> proposal;
};

} // namespace mri

#endif
