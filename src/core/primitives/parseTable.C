// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "parseTable.H"

#include <algorithm>
#include <regex>

namespace mri
{
namespace
{

using namespace cells;

struct Line
{
    std::size_t number = 0;
    Text text;
    bool afterBlank = false;
};

bool has(Text text, char letter)
{
    return text.find(letter) != Text::npos;
}

//- One reading of a table, with a given separator
class Reader
{
    const std::string& name_;
    const TableFormat& format_;
    char separator_;
    Table table_;

    //- Of the last title, and of the first row
    std::size_t nHeadings_ = 0;
    std::size_t nNumbers_ = 0;

    //- The first line with each of these
    std::optional<Line> point_;
    std::optional<Line> comma_;
    std::optional<Line> uneven_;
    std::optional<Line> footer_;

    bool commasMayGroup_ = true;

    template<class... Parts>
    [[noreturn]] void fail(const Line& line, const Parts&... parts) const
    {
        throw Error(
            "", name_, ", line ", line.number, ": '",
            trimmed(line.text).substr(0, 80), "' ", parts...);
    }

    Cells cellsOf(const Line& line) const
    {
        return split(line.text, separator_, format_.mergeSeparators);
    }

    static std::size_t countNumbers(const Cells& cells)
    {
        return std::count_if(cells.begin(), cells.end(), numberOf);
    }

    //- If its time is a number, or if only the time seems to be damaged
    bool isRow(const Cells& cells) const
    {
        const std::size_t time =
            format_.columns.empty() ? 0 : format_.columns[0];
        return (time < cells.size() && numberOf(cells[time]))
               || (table_.rows.empty() && cells.size() > 1
                   && cells.size() == nNumbers_
                   && countNumbers(cells) + 1 == cells.size());
    }

    void addRow(const Line& line, const Cells& cells);
    void checkDecimals() const;

public:
    Reader(const std::string& name, const TableFormat& format, char separator)
        : name_(name), format_(format), separator_(separator)
    {
    }

    Table read(const std::vector<Line>& lines);
};

void Reader::addRow(const Line& line, const Cells& cells)
{
    if (footer_)
    {
        fail(*footer_, "stands between rows, but is no row of numbers");
    }
    if (cells.size() > Table::maxColumns)
    {
        fail(line, "has more than ", Table::maxColumns, " columns");
    }
    const std::size_t count =
        format_.columns.empty()
            ? std::max<std::size_t>(nNumbers_, format_.startsWithTime ? 2 : 1)
            : format_.columns.size();
    std::vector<double> row;
    for (std::size_t i = 0; i < count; ++i)
    {
        const std::size_t column =
            format_.columns.empty() ? i : format_.columns[i];
        const Text cell = column < cells.size() ? cells[column] : Text();
        const std::optional<double> value = numberOf(cell);
        if (!value)
        {
            fail(
                line, "must have a finite number in column ", column,
                ", counted from 0, not '", cell.substr(0, 40), "'",
                table_.rows.empty() ? ". If it is a title, start it with #"
                                    : "");
        }
        row.push_back(*value);
        point_ = !point_ && has(cell, '.') ? line : point_;
        comma_ = !comma_ && has(cell, ',') ? line : comma_;
        commasMayGroup_ =
            commasMayGroup_ && (!has(cell, ',') || mayGroupThousands(cell));
    }
    if (format_.startsWithTime && !table_.rows.empty()
        && row[0] < table_.rows.back()[0])
    {
        fail(line, "has an earlier time than the row before");
    }
    const std::size_t width =
        format_.columns.empty() ? cells.size() : countNumbers(cells);
    uneven_ = !uneven_ && width != nNumbers_ ? line : uneven_;
    table_.rows.push_back(std::move(row));
}

void Reader::checkDecimals() const
{
    // Bare decimal commas between commas make more cells, all whole numbers
    const bool mayBeSplit = separator_ == ',' && !point_ && !comma_;
    const char* const remedy =
        ". If it has decimal commas, part its columns with semicolons";
    if (uneven_ && (format_.columns.empty() || separator_ == ' ' || mayBeSplit))
    {
        fail(
            *uneven_, "does not have ", nNumbers_,
            " numbers, as the first row has", mayBeSplit ? remedy : "");
    }
    if (mayBeSplit && nHeadings_ > 1 && nNumbers_ > nHeadings_)
    {
        throw Error(
            "", name_, " has ", nHeadings_, " headings, but ", nNumbers_,
            " numbers in a row", remedy);
    }
    if (point_ && comma_)
    {
        fail(
            *comma_, "has a comma in a number, and line ", point_->number,
            " a point. Use one decimal mark, and none between thousands");
    }
    if (comma_ && commasMayGroup_ && separator_ != ';')
    {
        fail(
            *comma_, "has a comma that may mark decimals or thousands. Use "
                     "decimal points, or part the columns with semicolons");
    }
}

Table Reader::read(const std::vector<Line>& lines)
{
    const auto inBody = [&](const Line& line)
    { return line.number > format_.nHeaderLines; };
    const auto first = std::find_if(
        lines.begin(), lines.end(),
        [&](const Line& line) { return inBody(line) && isRow(cellsOf(line)); });
    if (first == lines.end())
    {
        throw Error(
            "", name_,
            " has no row of numbers: a time and values, parted by commas, "
            "semicolons, tabs or spaces");
    }
    nNumbers_ = format_.columns.empty() ? cellsOf(*first).size()
                                        : countNumbers(cellsOf(*first));

    for (const Line& line : lines)
    {
        const Cells cells = cellsOf(line);
        if (inBody(line) && isRow(cells))
        {
            addRow(line, cells);
        }
        else if (table_.rows.empty())
        {
            nHeadings_ = cells.size();
            if (cells.size() == nNumbers_ && countNumbers(cells) == nNumbers_)
            {
                table_.warnings.push_back(text(
                    name_, ", line ", line.number,
                    " is a row of numbers, but nHeaderLine skips it."));
            }
        }
        else if (!footer_)
        {
            // Notes may follow the rows, if they cannot be taken for one
            const bool apart = line.afterBlank || cells.size() == 1;
            if (!apart || numberOf(trimmed(line.text).substr(0, 1)))
            {
                addRow(line, cells);
            }
            footer_ = line;
            table_.warnings.push_back(
                text(name_, " is not read from line ", line.number, " on."));
        }
    }
    checkDecimals();
    return std::move(table_);
}

//- Whether a row starts with what a spreadsheet leaves for a broken formula or
//  too narrow a column, in any language: #REF!, #DIV/0!, #NAME?, #N/A, #BEZUG!
//  or ####. Another cell must follow, or the line may well be a comment.
bool startsWithBrokenCell(Text line)
{
    static const std::regex broken(
        R"(#([^a-z\s,;|#]+[!?]|N/[ABD]|NV|#{2,}))"
        R"((\s*[,;|]|\s+(#[^a-z\s#]|[-+.]*[0-9]\S*(\s+[-+.#0-9]|$))))");
    constexpr std::size_t enough = 100;
    const Text start = line.substr(0, enough);
    return std::regex_search(
        start.begin(), start.end(), broken,
        std::regex_constants::match_continuous);
}

//- Those that are neither comments nor empty rows
std::vector<Line> linesOf(Text contents, const std::string& name)
{
    if (static_cast<std::size_t>(
            std::count(contents.begin(), contents.end(), '\n'))
        > Table::maxLines)
    {
        throw Error(
            "", name, " has more than the ", Table::maxLines,
            " lines that a table may have");
    }
    std::vector<Line> lines;
    bool afterBlank = false;
    for (std::size_t number = 1; !contents.empty(); ++number)
    {
        const Text line = contents.substr(0, contents.find('\n'));
        contents.remove_prefix(std::min(line.size() + 1, contents.size()));
        const Text bare = trimmed(line);
        if (bare.find_first_not_of(" \t,;|\"") == Text::npos)
        {
            afterBlank = true;
        }
        else if (bare[0] == '#' && startsWithBrokenCell(bare))
        {
            throw Error(
                "", name, ", line ", number, ": '", bare.substr(0, 80),
                "' holds a spreadsheet's error in place of a number. Mend the "
                "formula, and save the table again");
        }
        else if (bare[0] != '#' && bare[0] != '%' && !startsWith(bare, "//"))
        {
            lines.push_back({number, line, std::exchange(afterBlank, false)});
        }
    }
    return lines;
}

//- Those that part at least half of the rows, the likeliest first
std::string separatorsOf(const std::vector<Line>& lines, char given)
{
    // Titles do not count, unless every row starts with text
    std::vector<Text> rows;
    for (const bool any : {false, true})
    {
        for (std::size_t i = 0; i < lines.size() && rows.size() < 1000; ++i)
        {
            const Text bare = trimmed(lines[i].text);
            const std::size_t start = bare.find_first_not_of("\"+-.");
            if (any || (start != Text::npos && numberOf(bare.substr(start, 1))))
            {
                rows.push_back(lines[i].text);
            }
        }
        if (!rows.empty())
        {
            break;
        }
    }
    const auto parts = [&](char separator)
    {
        const std::size_t count = std::count_if(
            rows.begin(), rows.end(),
            [&](Text row) { return split(row, separator, true).size() > 1; });
        return 2 * count >= rows.size();
    };

    // Commas and tabs may also be decimal marks and padding among spaces
    std::string found = given && parts(given) ? std::string(1, given) : "";
    for (const char separator : {';', '|', '\t', ','})
    {
        if (parts(separator))
        {
            return found + separator + (has(";|", separator) ? "" : " ");
        }
    }
    return found + ' ';
}

} // namespace

Table parseTable(
    const std::string& contents, const std::string& name,
    const TableFormat& format)
{
    const std::vector<Line> lines = linesOf(contents, name);

    // One column with decimal commas would otherwise read as two
    const std::string separators = (format.startsWithTime ? "" : ";")
                                   + separatorsOf(lines, format.separator);
    std::string problem;
    for (const char separator : separators)
    {
        try
        {
            return Reader(name, format, separator).read(lines);
        }
        catch (const Error& error)
        {
            // What the text itself suggests explains it best
            problem =
                problem.empty() || separator != ' ' ? error.what() : problem;
        }
    }
    throw Error("", problem);
}

} // namespace mri
