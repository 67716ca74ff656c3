// SPDX-License-Identifier: GPL-3.0-or-later

// What blochRecon writes for other programs, read by those programs, and what
// blochSetup copies from a scanner's files.

#include "TubeStudy.H"
#include "imageReaders.H"

#include <hdf5.h>

#include <regex>

using namespace oracle;
using namespace support;

namespace
{

struct Dataset
{
    std::vector<hsize_t> shape;
    std::vector<float> values;

    Dataset(const Folder& folder, const char* file, const std::string& name)
    {
        const hid_t opened = H5Fopen(
            (folder.path() / file).c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
        const hid_t set = H5Dopen2(opened, name.c_str(), H5P_DEFAULT);
        const hid_t space = H5Dget_space(set);
        shape.resize(H5Sget_simple_extent_ndims(space));
        H5Sget_simple_extent_dims(space, shape.data(), nullptr);
        values.resize(H5Sget_simple_extent_npoints(space));
        H5Dread(
            set, H5T_NATIVE_FLOAT, H5S_ALL, H5S_ALL, H5P_DEFAULT,
            values.data());
        H5Sclose(space);
        H5Dclose(set);
        H5Fclose(opened);
    }

    float at(hsize_t frame, hsize_t i, hsize_t j, hsize_t k) const
    {
        return values.at(
            ((frame * shape[1] + i) * shape[2] + j) * shape[3] + k);
    }
};

class Exchange : public TubeStudy
{
protected:
    static constexpr int nFrames = 4;

    //- Those that follow some words in a text
    static std::vector<double>
    numbersAfter(const std::string& text, const std::string& words)
    {
        std::istringstream in(std::regex_replace(
            text.substr(text.find(words) + words.size(), 200),
            std::regex(R"([,:\[("])"), " "));
        return {std::istream_iterator<double>(in), {}};
    }

    void scanCine(const std::string& properties = "")
    {
        makeWomersley();
        scan(
            oblique
                + "spoilerCycles 64; sliceThickness 0.0272; fieldOfView (0.03 "
                  "0.0256); matrix "
                  "(20 16 16); venc 0.5; TE 0.0042; TR 0.008; encoding all; "
                  "cardiacPhases 4; linesPerBeat 1; dummyBeats 1;",
            true, properties);
    }

    std::vector<double> frameTimes() const
    {
        return numbersAfter(
            results().read("images/velocity.json"), "FrameTimes");
    }

    //- The DICOM files, through dcm2niix, hold the flow where it is. The sign
    //  is that of the case's x and y in NIfTI files.
    void expectFlowInDicom(double sign) const
    {
        top.run(
            "rm -rf back; mkdir back; dcm2niix -o back -f %s "
            + results().path().string() + "/images/dicom");
        std::vector<double> shares;
        for (const char* series : {"2", "3", "4"})
        {
            const std::string sidecar =
                top.read(cat("back/", series, "_ph.json"));
            const std::vector<double> lps =
                numbersAfter(sidecar, "positive along LPS");
            const double venc = numbersAfter(sidecar, "fl3d1_v").at(0) / 100;
            EXPECT_EQ(venc, 0.5);
            shares.push_back(std::round(7 * std::abs(lps.at(2))));

            // The read axis is encoded one repetition early, and the slice axis
            // one late
            const double delay = shares.back() == 6   ? -0.008
                                 : shares.back() == 3 ? 0.008
                                                      : 0;
            for (int frame = 0; frame < nFrames; ++frame)
            {
                const Volume phase =
                    readNifti(top, cat("back/", series, "_ph.nii"), frame);
                const auto ours = [&](int axis) {
                    return readNifti(
                        results(), "images/velocity.nii",
                        axis * nFrames + frame);
                };
                const std::array ras{ours(0), ours(1), ours(2)};
                int nInCore = 0;
                for (std::size_t n = 0; n < phase.values.size(); ++n)
                {
                    const Triple r = phase.centreOf(n);
                    const double velocity = venc * phase.values[n] / 4096;
                    ASSERT_NEAR(
                        velocity,
                        -lps[0] * ras[0].valueAt(r) - lps[1] * ras[1].valueAt(r)
                            + lps[2] * ras[2].valueAt(r),
                        venc / 2000);
                    if (radiusOf(r) < 2.5e-3 && std::abs(r[2]) < 0.006)
                    {
                        ASSERT_NEAR(
                            velocity,
                            lps[2]
                                * Womersley::speed(
                                    radiusOf(r),
                                    frameTimes().at(frame) + delay),
                            0.04);
                        ++nInCore;
                    }
                }
                EXPECT_GT(nInCore, 30);
            }
        }
        std::sort(shares.begin(), shares.end());
        EXPECT_EQ(shares, (std::vector<double>{2, 3, 6}));
        EXPECT_NEAR(
            readNifti(results(), "images/magnitude.nii").steps[0][0],
            sign * 1.5e-3 * 2 / 7, 1e-8);
    }

    //- The magnitude of the last frame
    Volume scanCopy() const
    {
        top.run(
            "sed -i 's/T\\([12]\\)  .*/T\\1 0.004;/; s/pointsPerVoxel.*//; s/^ "
            "*history/pointsPerVoxel 24; &/' copy/constant/mriProperties; "
            "blochFoam -case copy; blochRecon -case copy");
        return readNifti(
            top, "copy/postProcessing/mri/images/magnitude.nii", nFrames - 1);
    }

    //- A new case after a scan's files, and what blochSetup has said
    Outcome copy(const std::string& options) const
    {
        return top.run(
            "blochSetup flow copy -force -period 0.48 -like " + options);
    }
};

TEST_F(Exchange, DicomOfAnObliqueCineIsValidAndReadsBackInDcm2niix)
{
    scanCine();
    mri.run("blochRecon -dicom");
    expectFlowInDicom(1);
    const std::string sidecar = top.read("back/1.json");
    EXPECT_EQ(numbersAfter(sidecar, "EchoTime").at(0), 0.0042);
    EXPECT_EQ(numbersAfter(sidecar, "RepetitionTime").at(0), 0.008);

    const Outcome judged =
        results().run("for file in images/dicom/*/0000[036]1.dcm; do dciodvfy "
                      "$file; done; dcentvfy images/dicom/*/*");
    EXPECT_TRUE(judged.says("MRImage") && !judged.says("Error")) << judged.log;
    const Outcome dump = results().run("dcdump images/dicom/002*/000017.dcm");
    EXPECT_TRUE(dump.says("SIMULATED")) << dump.log;
    const std::string trigger = dump.log.substr(dump.log.find("Trigger Time"));
    EXPECT_NEAR(
        std::stod(
            trigger.substr(trigger.find('<', trigger.find("VL=") + 5) + 1)),
        1e3 * frameTimes().at(1), 1e-4);

    mri.replace(
        "constant/mriProperties", "spins", "output { niftiAxes LPS; } spins");
    mri.run("blochRecon -dicom");
    expectFlowInDicom(-1);

    mri.run("blochRecon -dicom -unwrap -snr 30");
    EXPECT_TRUE(
        results().run("dcdump images/dicom/002*/000001.dcm").says("fl3d1_v50"));
}

TEST_F(Exchange, ATrainingPairHasTheScanAndTheTruthOnAlignedGrids)
{
    scanCine();
    mri.run("blochRecon -trainingPairs -snr 30");
    const Folder images = results() / "images";
    const Dataset mask(images, "highResolution.h5", "mask");
    EXPECT_EQ(mask.shape, (std::vector<hsize_t>{1, 40, 32, 32}));
    EXPECT_EQ(Dataset(images, "highResolution.h5", "dx").values.at(2), 0.85F);
    for (const auto& [name, axis, share] :
         {std::tuple{"u", "read", 6.0},
          {"v", "phase", 2.0},
          {"w", "slice", -3.0}})
    {
        const Dataset low(images, "lowResolution.h5", name);
        const Dataset high(images, "highResolution.h5", name);
        ASSERT_EQ(low.shape, (std::vector<hsize_t>{nFrames, 20, 16, 16}));
        EXPECT_EQ(
            Dataset(images, "lowResolution.h5", cat("venc_", name)).values,
            std::vector(nFrames, 0.5F));
        EXPECT_NEAR(
            Dataset(images, "lowResolution.h5", cat("mag_", name))
                .at(1, 10, 8, 8),
            150, 60);
        const Volume scanned =
            readNifti(images, cat("velocity_", axis, ".nii"), 1);
        const double time = frameTimes().at(1);
        for (std::size_t n = 0; n < scanned.values.size(); ++n)
        {
            const hsize_t i = n % 20;
            const hsize_t j = n / 20 % 16;
            const hsize_t k = n / 320;
            ASSERT_EQ(low.at(1, i, j, k), scanned.values[n]);
            ASSERT_NEAR(
                high.at(1, 2 * i, 2 * j, 2 * k),
                mask.at(0, 2 * i, 2 * j, 2 * k) * share / 7
                    * Womersley::speed(radiusOf(scanned.centreOf(n)), time),
                0.004);
        }
    }
    EXPECT_NE(
        images.read("patches.csv")
            .find("\nlowResolution.h5,highResolution.h5,3,4,0,0,0,0,0,0.1"),
        std::string::npos)
        << images.read("patches.csv");
}

TEST_F(Exchange, ACopyOfAScanCanBeSubtractedFromItVoxelByVoxel)
{
    scanCine();
    mri.run("blochRecon -dicom");
    top.run("mkdir back; dcm2niix -o back -f %s "
            "mri/postProcessing/mri/images/dicom");

    // The file of dcm2niix is left-handed, and its lines run along its rows
    const Outcome outcome = copy("back/2_ph.nii");
    for (const char* words :
         {"4.2 ms, copied", "8 ms, copied", "10 degrees, copied",
          "0.5 m/s, from the name", "4, copied",
          "0.48 s, from the flow's period"})
    {
        EXPECT_TRUE(outcome.says(words)) << words << outcome.log;
    }
    const std::string sequence = top.read("copy/constant/sequenceDict");
    EXPECT_EQ(
        numbersAfter(sequence, "\nmatrix"), (std::vector<double>{20, 16, 16}));
    const Volume got = scanCopy();
    const Volume wanted = readNifti(top, "back/1.nii", nFrames - 1);
    ASSERT_EQ(got.size, wanted.size);
    for (std::size_t n = 0; n < got.values.size(); ++n)
    {
        ASSERT_LT(
            largestDifference({got.centreOf(n)}, {wanted.centreOf(n)}), 3e-6);
    }
    EXPECT_LT(
        largestDifference({got.centroid(0.5, 1)}, {wanted.centroid(0.5, 1)}),
        0.4);

    copy("mri/postProcessing/mri/images/dicom");
    const Volume fromDicom = scanCopy();
    ASSERT_EQ(fromDicom.size, wanted.size);
    for (std::size_t n = 0; n < got.values.size(); ++n)
    {
        // A slab is centred on voxel n/2, so its sides move if an axis is
        // reversed
        const Triple r = got.centreOf(n);
        const double difference = fromDicom.valueAt(r) - got.values[n];
        ASSERT_TRUE(
            std::hypot(r[0], r[1], r[2]) > 7e-3 || std::abs(difference) < 0.02);
    }
}

TEST_F(Exchange, WhatACopyCannotMeetIsNamedWithTheNearestValue)
{
    scanCine();
    mri.run("blochRecon; cp postProcessing/mri/images/magnitude.nii "
            "../patient.nii");
    EXPECT_TRUE(copy("patient.nii").says("patient.json, which does not exist"));

    top.write(
        "patient.json",
        "\xEF\xBB\xBF{\"EchoTime\": 0.001,\r\n\"RepetitionTime\": 0.041, "
        "\"ParallelReductionFactorInPlane\": 2, \"MagneticFieldStrength\": 3}");
    const Outcome outcome = copy("patient.nii");
    for (const char* words :
         {"is taken for the length of a frame", "blochRecon -acceleration 2",
          "3 T, copied", "from the flow's peak"})
    {
        EXPECT_TRUE(outcome.says(words)) << words << outcome.log;
    }
    const double nearest =
        figureAfter(outcome, "TE of 0.001 s cannot be met; the nearest, ");
    EXPECT_FALSE(copy(cat("patient.nii -TE ", nearest)).says("cannot be met"));
    top.run("blochSequence -case copy");

    const auto refusal = [&](const std::string& options) {
        return top.attempt(
            "blochSetup flow other -period 0.48 -like " + options);
    };
    EXPECT_EQ(
        figureAfter(
            refusal(cat("patient.nii -TE ", nearest - 1e-5)),
            "the shortest possible is "),
        nearest);
    EXPECT_TRUE(refusal("patient.nii -voxel 1e-3").says("must be left out"));
    EXPECT_TRUE(
        refusal("patient.nii -centre '(0.1 0 0)'").says("misses the mesh"));
    EXPECT_TRUE(refusal("flow").says("holds no DICOM files"));
    EXPECT_TRUE(refusal("patient.json").says("is no NIfTI-1 file"));
    top.write("patient.json", "{\"EchoTime\": 2.5}");
    EXPECT_TRUE(refusal("patient.nii")
                    .says("entry 'EchoTime' of patient.json must be a number "
                          "from 0 to 0.5"));
    top.write("patient.json", "{\"EchoTime\": ");
    EXPECT_TRUE(refusal("patient.nii").says("must be a JSON object"));
    EXPECT_FALSE(top.has("other"));
}

TEST_F(Exchange, TheReportShowsInABrowserAndKeepsNamesAsText)
{
    const std::string name = "<b onclick=alert(1)>&amp;";
    scanCine(
        "planes { \"" + name + "\" { centre (0.03 0 0); normal (0 0 1); } }");
    mri.run("blochRecon -snr 50 -seeds 3");
    top.run("mkdir alone; cp mri/postProcessing/mri/images/report.html alone");
    top.write("alone/look.html", R"html(<iframe src="report.html" onload="
        const page = this.contentDocument;
        const pictures = [...page.images];
        console.log('seen', page.body.innerText.replace(/\s+/g, ' '),
            'pictures', pictures.filter(p => p.naturalWidth > 300).length,
            'broken', pictures.filter(p => p.naturalWidth == 0).length,
            'markup', page.querySelectorAll('script, b').length);
        "></iframe>)html");
    const Outcome seen =
        top.run("chromium --headless --no-sandbox --disable-gpu "
                "--disable-background-networking --user-data-dir=profile "
                "--allow-file-access-from-files --enable-logging=stderr "
                "--dump-dom alone/look.html");
    for (const std::string& words : std::vector<std::string>{
             "Simulated scan: images",
             "the plane " + name + " is not in the middle",
             name + " Stroke volume", "error of the signal", "4.2 ms; 8 ms",
             "deviation of 3 seeds", "pictures 9 broken 0 markup 0"})
    {
        EXPECT_TRUE(seen.says(words)) << words << '\n' << seen.log;
    }
}

} // namespace
