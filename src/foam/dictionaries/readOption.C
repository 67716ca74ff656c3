// SPDX-License-Identifier: GPL-3.0-or-later

#include "readOption.H"
#include "tableCells.H"

#include <algorithm>
#include <cmath>

namespace Foam
{
namespace
{

void refuse(const argList& args, const char* name, const char* allowed)
{
    FatalError << '-' << name << " must be " << allowed << ", not '"
               << args[name].c_str() << '\'' << exit(FatalError, 1);
}

//- The numbers between blanks; none if anything else stands there
std::vector<scalar> numbersIn(std::string_view text)
{
    std::vector<scalar> numbers;
    for (const std::string_view word :
         mri::cells::split(mri::cells::trimmed(text), ' ', true))
    {
        const std::optional<double> number = mri::cells::numberOf(word);
        if (!number || word.find(',') != std::string_view::npos)
        {
            return {};
        }
        numbers.push_back(*number);
    }
    return numbers;
}

} // namespace

template<>
scalar optionValue(const argList& args, const char* name)
{
    const std::vector<scalar> numbers = numbersIn(args[name]);
    if (numbers.size() != 1)
    {
        refuse(args, name, "a number");
    }
    return numbers[0];
}

template<>
label optionValue(const argList& args, const char* name)
{
    const std::vector<scalar> numbers = numbersIn(args[name]);
    if (numbers.size() != 1 || numbers[0] != std::round(numbers[0])
        || mag(numbers[0]) > 1e9)
    {
        refuse(args, name, "a whole number");
    }
    return static_cast<label>(numbers[0]);
}

template<>
vector optionValue(const argList& args, const char* name)
{
    const std::string_view text = mri::cells::trimmed(args[name]);
    const bool bracketed =
        text.size() > 2 && text.front() == '(' && text.back() == ')';
    const std::vector<scalar> numbers =
        numbersIn(bracketed ? text.substr(1, text.size() - 2) : "");
    if (numbers.size() != 3)
    {
        refuse(args, name, "three numbers in brackets, as '(0 0 1)'");
    }
    return {numbers[0], numbers[1], numbers[2]};
}

} // namespace Foam
