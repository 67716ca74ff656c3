// SPDX-License-Identifier: GPL-3.0-or-later

#include "mapFormula.H"

#include "Error.H"
#include "UntrappedNumbers.H"

#include <Eigen/Core>

#include <map>
#include <regex>

namespace mri
{
namespace
{

//- Works a formula out for all voxels at once, as it reads it
class Formula
{
    const std::string text_;
    const Eigen::ArrayXd x_;
    std::string::const_iterator next_ = text_.begin();

    //- The next token if it has this form, and else nothing
    std::string take(const char* form)
    {
        std::smatch found;
        if (!std::regex_search(
                next_, text_.end(), found,
                std::regex(text(R"(\s*()", form, R"()\s*)")),
                std::regex_constants::match_continuous))
        {
            return "";
        }
        next_ = found[0].second;
        return found[1];
    }

    void require(bool holds) const
    {
        if (!holds)
        {
            throw Error(
                "func may hold at most 200 characters of numbers, + - * / ( ), "
                "x, x_min, x_max, x_mean and x_std, but is '",
                text_.substr(0, 200), "'");
        }
    }

    // NOLINTBEGIN(misc-no-recursion): the formula's length bounds the depth
    Eigen::ArrayXd factor()
    {
        if (const std::string sign = take("[-+]"); !sign.empty())
        {
            return (sign == "-" ? -1 : 1) * factor();
        }
        if (!take(R"(\()").empty())
        {
            Eigen::ArrayXd value = sum();
            require(!take(R"(\))").empty());
            return value;
        }
        const std::string word = take(
            R"(x(?:_min|_max|_mean|_std)?|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)");
        require(!word.empty());
        const std::map<std::string, double> statistics{
            {"x_min", x_.minCoeff()},
            {"x_max", x_.maxCoeff()},
            {"x_mean", x_.mean()},
            {"x_std", std::sqrt((x_ - x_.mean()).square().mean())}};
        return word == "x"
                   ? x_
                   : Eigen::ArrayXd::Constant(
                       x_.size(), statistics.count(word)
                                      ? statistics.at(word)
                                      : std::strtod(word.c_str(), nullptr));
    }

    Eigen::ArrayXd product()
    {
        Eigen::ArrayXd value = factor();
        for (std::string sign = take("[*/]"); !sign.empty();
             sign = take("[*/]"))
        {
            sign == "*" ? value *= factor() : value /= factor();
        }
        return value;
    }

    Eigen::ArrayXd sum()
    {
        Eigen::ArrayXd value = product();
        for (std::string sign = take("[-+]"); !sign.empty();
             sign = take("[-+]"))
        {
            value += (sign == "-" ? -1 : 1) * product();
        }
        return value;
    }

    // NOLINTEND(misc-no-recursion)

public:
    Formula(std::string formula, Eigen::ArrayXd x)
        : text_(std::move(formula)), x_(std::move(x))
    {
    }

    Eigen::ArrayXd value()
    {
        require(text_.size() <= 200);
        Eigen::ArrayXd whole = sum();
        require(next_ == text_.end());
        return whole;
    }
};

} // namespace

void applyFormula(const std::string& formula, std::vector<float>& values)
{
    // A map is zero outside its tissue, and may be divided by
    const UntrappedNumbers untrapped;
    Eigen::Map<Eigen::ArrayXf> map(
        values.data(), static_cast<Eigen::Index>(values.size()));
    map = Formula(formula, map.cast<double>()).value().cast<float>();
    map = map.isFinite().select(map, 0);
}

} // namespace mri
