// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_writeField_H
#define blochFoam_writeField_H

#include "regIOobject.H"

namespace Foam
{

//- As field.write(), but a kill or a full disk leaves no part of a file, and
//  a failure is thrown
void writeField(const regIOobject& field);

} // namespace Foam

#endif
