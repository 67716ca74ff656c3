// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TrialScan_H
#define mri_TrialScan_H

#include "Scan.H"

namespace mri
{

//- A small scan that needs no case, for trying a back end. Together the kinds
//  run every kernel.
class TrialScan
{
public:
    enum Kind
    {
        steadyOnCells,
        secondOrderInSingle,
        galerkin,
        coupled,
        everyEffectOnPoints,
        reusedOnPoints,
        everyEffectOnPaths,
        reusedOnPaths,
        nKinds
    };

    static const char* nameOf(Kind kind);

    struct Result
    {
        //- The signal; and at the end, the components of M and then the
        //  envelopes as a checkpoint would take them
        std::vector<double> signal;
        std::vector<double> M;

        //- Without the set-up [s]
        double wallTime = 0;
    };

    //- Play one in a duct, which has `refinement` times the least number of
    //  cells along each axis
    static Result play(Kind kind, Backend& backend, Index refinement = 1);

    //- The larger relative difference, of the signals or of M; unlimited if a
    //  number is not finite
    static double difference(const Result& result, const Result& expected);

    //- What rounding alone stays well below
    static double toleranceOf(Kind kind)
    {
        return kind == secondOrderInSingle ? 1e-5 : 1e-7;
    }
};

} // namespace mri

#endif
