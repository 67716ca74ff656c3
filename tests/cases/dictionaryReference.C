// SPDX-License-Identifier: GPL-3.0-or-later

// The reference pages name what the programs allow, and nothing else. They
// tell what they allow when they refuse a key or a choice.

#include "TissueMaps.H"
#include "foamCases.H"
#include "pulseqFiles.H"

#include <gtest/gtest.h>

#include <map>
#include <regex>
#include <set>

using support::cat;

namespace
{

using Names = std::set<std::string>;

//- One dictionary, in a file that is valid but for an entry put at its @
struct Probe
{
    //- The heading that documents it, then any others that it refers to
    std::vector<std::string> headings;
    std::string file;
    std::string body;
};

const std::string propertiesFile = "constant/mriProperties";
const std::string sequenceFile = "constant/sequenceDict";
const std::string stillSpins = "spins { T1 1; T2 0.1; } flow { type none; } ";
const std::string gradientEcho =
    "flipAngle 10; sliceThickness 0.005; fieldOfView 0.02; matrix 4; ";

std::vector<Probe> allProbes()
{
    std::vector<Probe> probes;
    const auto inProperties = [&](const char* heading, const std::string& body)
    {
        probes.push_back({{heading}, propertiesFile, stillSpins + body});
    };
    const auto inSequence = [&](const char* heading, const std::string& body) {
        probes.push_back({{heading, "sequenceDict"}, sequenceFile, body});
    };
    const auto inBlock = [&](const std::string& body)
    {
        inSequence(
            "blocks",
            "type blocks; blocks { a { duration 1e-3; " + body + " } }");
    };
    const auto alone = [&](const char* heading, const std::string& body) {
        probes.push_back({{heading}, propertiesFile, body});
    };

    inProperties("mriProperties", "@");
    alone("spins", "flow { type none; } spins { T1 1; T2 1; @ }");
    alone(
        "spins", "flow { type none; } spins { T1 1; T2 1; zones { a { @ } } }");
    for (const char* type :
         {"none;", "uniform; U (0 0 1);", "steady; case \"../flow\";",
          "transient; case \"../flow\";"})
    {
        alone("flow", cat("spins { T1 1; T2 1; } flow { type ", type, " @ }"));
    }
    inProperties("tissue", "tissue { T1 1; T2 1; @ }");
    for (const char* body :
         {"@", "noise { @ }", "coils { a { type loop; @ } }",
          "coils { a { type field; @ } }"})
    {
        inProperties("scanner", cat("scanner { ", body, " }"));
    }
    inProperties("numerics", "numerics { @ }");
    inProperties("patient", "patient { @ }");
    inProperties("breathing", "patient { breathing { @ } }");
    inProperties("Maps of tissue", R"(tissue { labels "../body.nii"; @ })");
    inProperties("Maps of tissue", R"(tissue { phantom "../body.json"; @ })");
    inProperties(
        "types",
        R"(tissue { labels "../body.nii"; types { a { T1 1; T2 1; label 1; @ } } })");
    inSequence(
        "navigator",
        "type phaseContrast; venc 1; navigator { @ } " + gradientEcho);
    inProperties("contrast", "contrast { @ }");
    inProperties("eddyCurrents", "scanner { eddyCurrents { a { @ } } }");
    alone(
        "turbulence", "spins { T1 1; T2 1; } flow { type steady; case "
                      "\"../flow\"; turbulence { @ } }");

    inSequence(
        "undersampling",
        "type phaseContrast; venc 1; undersampling { @ } " + gradientEcho);
    inProperties("planes", "planes { a { @ } }");
    inProperties("output", "output { @ }");
    inSequence("sequenceDict", "type flash; geometry { @ } " + gradientEcho);
    inSequence("blocks", "type blocks; blocks { a { duration 1; } } @");
    inBlock("@");
    inBlock("adc { samples 1; @ }");
    for (const char* shape : {"block;", "sinc; timeBandwidth 2;", "table;"})
    {
        inBlock(cat("rf { flipAngle 9; shape ", shape, " @ }"));
    }
    for (const char* body : {"flash; @", "phaseContrast; venc 1; @"})
    {
        inSequence("flash and phaseContrast", cat(gradientEcho, "type ", body));
    }
    for (const char* type :
         {"timeOfFlight", "balanced", "blackBlood", "radialFlow"})
    {
        probes.push_back(
            {{type, "flash and phaseContrast", "sequenceDict"},
             sequenceFile,
             cat(gradientEcho, "type ", type, "; @")});
    }
    probes.push_back(
        {{"timeOfFlight"},
         sequenceFile,
         "type timeOfFlight; flipAngle 10; sliceThickness 0.02; fieldOfView "
         "0.02; matrix (4 4 4); saturation { @ }"});
    inSequence("pulseq", "type pulseq; @");
    inSequence("layout", "type pulseq; file \"a.seq\"; layout { @ }");
    probes.push_back(
        {{"pulseq", "blocks"}, sequenceFile, "type pulseq; use { @ }"});
    probes.push_back(
        {{"flash and phaseContrast", "blocks"},
         sequenceFile,
         gradientEcho + "type flash; rf { @ }"});
    return probes;
}

//- The first group of every match
Names matchesIn(const std::string& text, const char* pattern)
{
    const std::regex expression(pattern);
    return {
        std::sregex_token_iterator(text.begin(), text.end(), expression, 1),
        std::sregex_token_iterator()};
}

Names allowedBy(const support::Outcome& refusal)
{
    const Names lists = matchesIn(refusal.log, "Allowed: (.*)");
    return lists.empty() ? Names() : matchesIn(*lists.begin(), R"((\w+))");
}

//- What stands as code under one heading
struct Section
{
    Names words;

    //- In the first column of a table
    Names rows;

    //- Alone in backticks, or as a key in an example
    Names mentions;

    void addCode(const std::string& code)
    {
        words.merge(matchesIn(code, R"((\w+))"));
        mentions.merge(matchesIn(code, R"(^(\w+)$)"));
        mentions.merge(matchesIn(code, R"((?:^|[{;]) *(\w+) [^{};]+(?=;))"));
    }
};

std::map<std::string, Section> readReference()
{
    const support::Folder docs =
        support::Folder(std::getenv("BLOCH_DIR")) / "docs";
    std::istringstream in(
        docs.read("dictionaries.md") + docs.read("imagingEntries.md")
        + docs.read("effectEntries.md") + docs.read("patientEntries.md")
        + docs.read("sequences.md"));
    std::map<std::string, Section> sections;
    Section* section = &sections[""];
    bool inExample = false;
    for (std::string line; std::getline(in, line);)
    {
        if (line.rfind("```", 0) == 0)
        {
            inExample = !inExample;
        }
        else if (inExample)
        {
            section->addCode(
                line.find(';') == std::string::npos ? line + ' ' : line);
        }
        else if (line.rfind('#', 0) == 0)
        {
            section = &sections[line.substr(line.find(' ') + 1)];
        }
        else
        {
            for (const std::string& code : matchesIn(line, "`([^`]+)`"))
            {
                section->addCode(code);
            }
            for (const std::string& cell : matchesIn(line, R"(^\| (`[^|]*)\|)"))
            {
                section->rows.merge(matchesIn(cell, R"(`(\w+)`)"));
            }
        }
    }
    return sections;
}

class Reference : public testing::Test
{
    support::Scratch top_;
    std::map<std::string, Section> sections_ = readReference();

    //- Keys and choices, by heading
    std::map<std::string, Names> allowed_;

    support::Outcome attempt(const Probe& probe, const std::string& entry) const
    {
        const support::Folder mri = top_ / "mri";
        mri.writeFoam(propertiesFile, stillSpins);
        mri.writeFoam(sequenceFile, "type flash; " + gradientEcho);
        std::string body = probe.body;
        mri.writeFoam(probe.file, body.replace(body.find('@'), 1, entry));
        return mri.attempt("blochFoam -dry-run");
    }

    void expectDocumented(
        const Names& names, const std::vector<std::string>& headings)
    {
        for (const std::string& name : names)
        {
            EXPECT_TRUE(std::any_of(
                headings.begin(), headings.end(),
                [&](const std::string& heading)
                { return sections_.at(heading).words.count(name); }))
                << "'" << name << "' is missing under " << headings[0];
            allowed_[headings[0]].insert(name);
        }
    }

protected:
    void probeDictionaries()
    {
        support::makeMesh(top_ / "mri", {{4e-3, 4e-3, 4e-3}, {1, 1, 1}});
        support::writeSystem(top_ / "flow");
        top_.write(
            "body.nii", support::MapFile().bytes([](const support::Triple&, int)
                                                 { return 1; }));
        top_.write("body.json", "{}");
        top_.write("mri/constant/a.seq", support::gradientEchoFile(15));
        for (const Probe& probe : allProbes())
        {
            const support::Outcome refusal = attempt(probe, "unknown 1;");
            const Names keys = allowedBy(refusal);
            ASSERT_FALSE(keys.empty()) << probe.body << '\n' << refusal.log;
            for (const std::string& key : keys)
            {
                if (!allowed_[probe.headings[0]].count(key))
                {
                    expectDocumented(
                        allowedBy(attempt(probe, key + " unknown;")),
                        probe.headings);
                }
            }
            expectDocumented(keys, probe.headings);
        }
    }

    //- OpenFOAM's Function1 has keys of its own, so only a near miss is refused
    void probeTables()
    {
        allowed_["Tables"] = allowedBy(attempt(
            {{},
             propertiesFile,
             "spins { T1 1; T2 1; } flow { type uniform; U csvFile; @ }"},
            "fil 1;"));
    }

    void probeFunctionObject()
    {
        const support::Folder live = top_ / "live";
        support::makePulsingChannel(
            live, "endTime 1e-4; deltaT 1e-4; writeInterval 1; functions { a { "
                  "type bloch; libs (\"libblochFoam.so\"); unknown 1; } }");
        Names keys = allowedBy(live.attempt("icoFoam"));
        ASSERT_FALSE(keys.empty());
        for (const char* ofEveryFunctionObject :
             {"type", "libs", "functionObjectLibs", "region", "enabled", "log",
              "errors", "timeStart", "executeControl", "executeInterval",
              "writeControl", "writeInterval"})
        {
            keys.erase(ofEveryFunctionObject);
        }
        expectDocumented(keys, {"The function object"});
    }

    void expectNothingElseDocumented()
    {
        // Names of files and fields, and OpenFOAM's own words
        Names known{
            "mriProperties", "sequenceDict", "controlDict", "M",
            "Function1",     "sine",         "csvFile",     "inletValue",
            "value",         "tableFile",    "fvSchemes",   "fvSolution",
            "clamp",         "linear",       "no"};
        for (const auto& [heading, names] : allowed_)
        {
            known.insert(names.begin(), names.end());
        }
        sections_.erase("controlDict");
        for (const auto& [heading, section] : sections_)
        {
            for (const std::string& name : section.rows)
            {
                EXPECT_TRUE(allowed_[heading].count(name))
                    << "'" << name << "' has a row under " << heading
                    << ", but is not allowed there";
            }
            for (const std::string& name : section.mentions)
            {
                EXPECT_TRUE(known.count(name))
                    << "'" << name << "' is named under " << heading
                    << ", but allowed nowhere";
            }
        }
    }
};

TEST_F(Reference, NamesEveryKeyAndChoiceAndNoOthers)
{
    probeDictionaries();
    probeTables();
    probeFunctionObject();
    expectNothingElseDocumented();
}

} // namespace
