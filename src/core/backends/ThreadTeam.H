// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ThreadTeam_H
#define mri_ThreadTeam_H

#include <atomic>
#include <chrono>

namespace mri
{

//- How many threads take part in a parallel loop. Threads spin while they wait
//  for each other, so if another program takes a core from them, they are many
//  times slower than one alone. The team then shrinks for a while.
class ThreadTeam
{
    using Clock = std::chrono::steady_clock;

    const int most_;
    int size_;

    //- Of the loops since the last decision: the threads' work, and the wall
    //  time [s]
    double work_ = 0;
    double elapsed_ = 0;

    //- The wall time of the loops since the size last changed [s]
    double sinceChange_ = 0;

public:
    //- Times one parallel loop, from its construction to its end
    class Loop
    {
        ThreadTeam& team_;
        const Clock::time_point start_ = Clock::now();
        std::atomic<Clock::rep> work_{0};

    public:
        explicit Loop(ThreadTeam& team) : team_(team) {}

        Loop(const Loop&) = delete;
        Loop& operator=(const Loop&) = delete;
        ~Loop();

        //- On any thread: call a piece of the loop that waits for no other
        template<class Function>
        void work(const Function& piece)
        {
            const Clock::time_point begin = Clock::now();
            piece();
            work_ += (Clock::now() - begin).count();
        }
    };

    explicit ThreadTeam(int most) : most_(most), size_(most) {}

    int size() const { return size_; }

    //- Take in a loop: its work summed over the threads, and its wall time [s]
    void note(double work, double elapsed);
};

} // namespace mri

#endif
