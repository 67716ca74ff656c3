// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_caseLock_H
#define blochFoam_caseLock_H

#include "fileName.H"

namespace Foam
{

//- Keeps other programs from writing the same results while it lives. The lock
//  is the system's, on the folder itself, so that it leaves no file and ends
//  with its process however that ends.
class caseLock
{
    int descriptor_ = -1;

public:
    //- Collective. Throws if another process holds the folder.
    explicit caseLock(const fileName& folder);

    caseLock(const caseLock&) = delete;
    caseLock& operator=(const caseLock&) = delete;

    ~caseLock();
};

} // namespace Foam

#endif
