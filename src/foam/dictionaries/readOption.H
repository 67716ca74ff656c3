// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_readOption_H
#define blochFoam_readOption_H

#include "argList.H"
#include "vector.H"

#include <optional>

namespace Foam
{

//- The value of an option that is given. One that is not of its type ends the
//  program, with the option's name.
template<class Type>
Type optionValue(const argList& args, const char* name)
{
    return args.get<Type>(name);
}

template<>
scalar optionValue(const argList& args, const char* name);
template<>
label optionValue(const argList& args, const char* name);
template<>
vector optionValue(const argList& args, const char* name);

//- Set a value from the command line, if it is given there
template<class Type>
void readOption(const argList& args, const char* name, Type& value)
{
    if (args.found(name))
    {
        value = optionValue<Type>(args, name);
    }
}

template<class Type>
void readOption(
    const argList& args, const char* name, std::optional<Type>& value)
{
    if (args.found(name))
    {
        value = optionValue<Type>(args, name);
    }
}

} // namespace Foam

#endif
