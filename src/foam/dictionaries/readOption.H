// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_readOption_H
#define blochFoam_readOption_H

#include "argList.H"

#include <optional>

namespace Foam
{

//- Set a value from the command line, if it is given there
template<class Type>
void readOption(
    const argList& args, const char* name, std::optional<Type>& value)
{
    if (args.found(name))
    {
        value = args.get<Type>(name);
    }
}

} // namespace Foam

#endif
