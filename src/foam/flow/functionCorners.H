// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_functionCorners_H
#define blochFoam_functionCorners_H

#include "checkedDict.H"

#include <vector>

namespace Foam
{

//- The times at which a Function1 of time may turn sharply: the rows of its
//  tables, the ends of its ramps and the edges of its waves, however nested
class functionCorners
{
    //- Rising times, which come again after a period if that is not zero [s]
    struct series
    {
        std::vector<scalar> times;
        scalar period = 0;
    };

    std::vector<series> series_;

    void addTable(const dictionary& parent, const word& key);
    void addWave(const word& type, const dictionary& coeffs);

public:
    //- Add those of the function that an entry gives, if it gives one
    void add(const dictionary& parent, const word& key);

    //- The first after a time, or unlimited
    scalar after(scalar time) const;
};

} // namespace Foam

#endif
