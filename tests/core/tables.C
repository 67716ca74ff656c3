// SPDX-License-Identifier: GPL-3.0-or-later

// Waveform tables give the clean file's numbers, or say why they cannot.

#include "Error.H"
#include "parseTable.H"

#include <gtest/gtest.h>

using namespace mri;

namespace
{

using Rows = std::vector<std::vector<double>>;

std::string
problemOf(const std::string& contents, const TableFormat& format = {})
{
    try
    {
        parseTable(contents, "u.csv", format);
    }
    catch (const Error& error)
    {
        return error.what();
    }
    return "none";
}

TEST(Tables, EveryUsualFormGivesTheSameRows)
{
    const Rows rows{{0, 0, 1.5}, {0.25, -2e-3, 2}};
    for (const char* contents :
         {"0,0,1.5\n0.25,-0.002,2\n", "0, 0, 1.5 \n0.25, -2E-3, +2",
          "0;0;1,5\n0,25;-0,002;2\n", "0\t0\t1,5\t\n,25\t-2,0e-3\t2\t\n",
          "  0 0\t1.5\n0.25   -0.002 2\n", "0 0 1,5\n0,25 -0,002 2\n",
          "0|0|1.5\n0.25|-0.002|2\n",
          "\"0\",\"0\",\"1,5\"\n\"0,25\",\"-0,002\",\"2\"\n",
          "Inflow; run 2, final\n\nt,a,b\ns,m/s,m/s\n0,0,1.5\n0.25,-0.002,2\n",
          "sep=;\nt;a;b;\n0;0;1,5;\n;;;\n0,25;-0,002;2;\n;;;\n\nMean;0;1\n",
          "# 1 2 3\n0 0 1.5\n// pause\n\n0.25 -0.002 2\nEnd\n",
          "0;0;1.5\u00A0\n0.25;\u22120.002;2\n"})
    {
        for (const TableFormat& format :
             {TableFormat{}, {0, ',', false, {0, 1, 2}}})
        {
            ASSERT_EQ(problemOf(contents, format), "none") << contents;
            EXPECT_EQ(parseTable(contents, "", format).rows, rows) << contents;
        }
    }
}

TEST(Tables, ASpreadsheetsErrorIsNoComment)
{
    const auto problemWith = [](const std::string& line)
    { return problemOf("0,1\n" + line + "\n2,1\n"); };
    for (const char* row :
         {"#REF!,#REF!", "#DIV/0!;1", "#N/A\t#N/A", "#NAME? 1",
          "#BEZUG!;#BEZUG!", "#\u00A1VALOR!;1", "########,1"})
    {
        EXPECT_PRED_FORMAT2(
            testing::IsSubstring, "u.csv, line 2", problemWith(row));
    }
    for (const char* comment :
         {"#NOTE! the flow doubles", "#WARNING!", "##### systole #####",
          "### 2 beats", "#########", "#1,5", "#t,u"})
    {
        EXPECT_EQ(problemWith(comment), "none") << comment;
    }
}

TEST(Tables, ColumnsAndHeaderLinesAreThoseAskedFor)
{
    const Table table = parseTable(
        "9::8::7\nrest::1.5::0::note\nrun::2.5::1\n", "u.csv",
        {1, ':', true, {2, 1}});
    EXPECT_EQ(table.rows, (Rows{{0, 1.5}, {1, 2.5}}));
    EXPECT_TRUE(table.warnings.empty());
    EXPECT_EQ(
        parseTable("0,1\n1,2\n", "u.csv", {1, ',', false, {}}).warnings,
        std::vector<std::string>{
            "u.csv, line 1 is a row of numbers, but nHeaderLine skips it."});
}

TEST(Tables, WhatHasTwoReadingsIsRefusedWithItsLine)
{
    for (const auto& [contents, message] :
         {std::pair{
              "0,0,1\n0,5,0,1,5\n", "line 2: '0,5,0,1,5' does not have 3"},
          {"t,a,b\n0,0,1,5,2,5\n1,0,1,5,2,5\n", "3 headings, but 6 numbers"},
          {"0;1,5;0\n1;1.500;0\n", "line 1: '0;1,5;0' has a comma in a number"},
          {"0;0;1.234,5\n", "column 2, counted from 0, not '1.234,5'"},
          {"0\t1,500\t0\n1\t900\t0\n", "may mark decimals or thousands"},
          {"0 0 900\n1 0 1 500\n", "line 2"},
          {"O.0,0,1\n0.5,0,1\n", "line 1"},
          {"0,0,1\n0.5,,1\n", "line 2"},
          {"0,0,1\n0.5,nan,1\n", "not 'nan'"},
          {"0,0,1\n0.5,1e999,1\n", "not '1e999'"},
          {"0,0,1\n0.5,0,1\n0.7", "line 3"},
          {"0,0,1\n\nSecond beat\n0.5,0,1\n",
           "line 3: 'Second beat' stands between"},
          {"1,0,1\n0.5,0,1\n", "earlier time"},
          {"t,a,b\n", "no row of numbers"},
          {"", "no row of numbers"}})
    {
        for (const TableFormat& format :
             {TableFormat{}, {0, ',', false, {0, 1, 2}}})
        {
            EXPECT_PRED_FORMAT2(
                testing::IsSubstring, message, problemOf(contents, format));
        }
    }
}

TEST(Tables, SizeIsLimited)
{
    EXPECT_PRED_FORMAT2(
        testing::IsSubstring, "more than the 10000000 lines",
        problemOf(std::string(Table::maxLines + 1, '\n')));
    std::string row = "0";
    for (std::size_t i = 1; i < Table::maxColumns; ++i)
    {
        row += ";1";
    }
    EXPECT_EQ(problemOf(row), "none");
    EXPECT_PRED_FORMAT2(
        testing::IsSubstring, "more than 1000 columns", problemOf(row + ";1"));
}

} // namespace
