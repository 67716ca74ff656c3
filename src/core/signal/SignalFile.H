// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SignalFile_H
#define mri_SignalFile_H

#include "Sample.H"
#include "SequenceSummary.H"

#include <fstream>

namespace mri
{

//- A SignalFile writes signal.csv or signal.bin, depending on its path. Every
//  other form of raw data is made from that file.
class SignalFile : public SampleSink
{
    std::string path_;
    bool binary_;
    std::ofstream out_;
    std::uint64_t bytes_;

public:
    //- Keep the first `bytes` of the file and append to them. With zero, start
    //  a new file.
    SignalFile(std::string path, std::uint64_t bytes);

    void take(const Sample& sample) override;

    //- Force the file to disk and return its length
    std::uint64_t commit();
};

//- The visitor gets a whole readout, coil by coil, and within a coil sample by
//  sample.
using ReadoutVisitor =
    std::function<void(const Acquisition&, const std::vector<Complex>& values)>;

//- Visit each complete readout of a signal file
void readSignal(
    const std::string& path, const Sequence& sequence, Index nCoils,
    const ReadoutVisitor& visit);

//- Write, for each frame, the mean magnitude of the signal at the echo time
void writeFrameMagnitudes(
    const std::string& path, const std::string& signalPath,
    const Sequence& sequence, Index nCoils);

} // namespace mri

#endif
