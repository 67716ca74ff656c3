// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseqFile_H
#define mri_PulseqFile_H

#include "Error.H"

#include <map>
#include <string>
#include <vector>

namespace mri
{

//- The tables of a Pulseq text file, with no meaning given to them yet
class PulseqFile
{
public:
    struct Row
    {
        int line = 0;

        //- The first is the row's id
        std::vector<double> numbers;

        //- A last column that is no number: a use, a label or a hint
        std::string word;

        double operator[](std::size_t column) const { return numbers[column]; }
    };

    using Table = std::map<double, Row>;

    //- Samples in one shape, and in all together
    static constexpr double maxShapeSamples = 1e7;
    static constexpr double maxTotalSamples = 5e7;

    std::string name;

    //- 12 for format 1.2, up to 15
    int version = 0;

    std::map<std::string, Row> definitions;
    std::vector<Row> blocks;

    //- By section, and for an extension by "extension NAME"
    std::map<std::string, Table> tables;

    std::map<double, std::string> extensionNames;
    std::map<double, std::vector<double>> shapes;

    PulseqFile(const std::string& contents, std::string fileName);

    template<class... Parts>
    [[noreturn]] void fail(int line, const Parts&... parts) const
    {
        throw Error(
            "", name, line > 0 ? text(", line ", line) : "", ": ", parts...);
    }

    //- The row that `from` refers to
    const Row& find(const std::string& table, double id, const Row& from) const;
    const std::vector<double>& shape(double id, const Row& from) const;

    void expectColumns(
        const Row& row, std::size_t count, const std::string& what) const;

    //- A column that must be a whole number within bounds
    int whole(
        const Row& row, std::size_t column, double least, double most,
        const char* what) const;
};

} // namespace mri

#endif
