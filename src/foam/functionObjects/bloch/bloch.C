// SPDX-License-Identifier: GPL-3.0-or-later

#include "bloch.H"
#include "exitOnError.H"
#include "freeMemory.H"
#include "liveScan.H"

#include "addToRunTimeSelectionTable.H"
#include "fvMesh.H"

namespace Foam::functionObjects
{

defineTypeNameAndDebug(bloch, 0);
addToRunTimeSelectionTable(functionObject, bloch, dictionary);

namespace
{

void refuse(const char* what)
{
    exitOnError([what] { throw mri::Error("function object bloch: ", what); });
}

} // namespace

bloch::bloch(const word& name, const Time& runTime, const dictionary& dict)
    : fvMeshFunctionObject(name, runTime, dict)
{
    bloch::read(dict);
    exitOnError(
        [&]
        {
            checkedDict(dict).allow(flowFieldNames::keysWith(
                {"type", "libs", "functionObjectLibs", "region", "enabled",
                 "log", "errors", "startTime", "period", "timeStart",
                 "executeControl", "executeInterval", "writeControl",
                 "writeInterval", "field", "properties", "sequence",
                 "output"}));

            // A solver's -dry-run has only a stand-in mesh, and in
            // post-processing no flow advances
            if (!FieldBase::allowConstructFromLargerSize
                && !functionObject::postProcess)
            {
                mri::withinFreeMemory(
                    1, [&]
                    { scan_ = std::make_unique<liveScan>(mesh_, dict, log); });
            }
        });
}

bloch::~bloch() = default;

bool bloch::read(const dictionary& dict)
{
    fvMeshFunctionObject::read(dict);
    writesWithFlow_ =
        !dict.found("writeControl") && !dict.found("writeInterval");

    // With writeControl, OpenFOAM itself calls write() only when it is due
    stepsBetweenWrites_ = 1;
    if (!dict.found("writeControl"))
    {
        exitOnError(
            [&]
            {
                stepsBetweenWrites_ =
                    checkedDict(dict).count("writeInterval", 1, labelMax, 1);
            });
    }
    if (scan_)
    {
        scan_->setLog(log);
    }
    return true;
}

void bloch::withScan(const std::function<void(liveScan&)>& job)
{
    if (scan_)
    {
        exitOnError([&] { job(*scan_); });
    }
}

bool bloch::execute()
{
    withScan(
        [this](liveScan& scan)
        {
            scan.advance();

            // Only where the flow is written can the two be resumed
            if (time_.writeTime())
            {
                if (writesWithFlow_)
                {
                    scan.writeField();
                }
                scan.writeCheckpoint();
            }
        });
    return true;
}

bool bloch::write()
{
    if (!writesWithFlow_ && time_.timeIndex() % stepsBetweenWrites_ == 0)
    {
        withScan([](liveScan& scan) { scan.writeField(); });
    }
    return true;
}

bool bloch::end()
{
    withScan(
        [this](liveScan& scan)
        {
            if (writesWithFlow_)
            {
                scan.writeField();
                scan.writeCheckpoint();
            }
            scan.end();
        });
    return true;
}

void bloch::movePoints(const polyMesh& mesh)
{
    if (scan_ && &mesh == &mesh_ && !scan_->meshMoves())
    {
        refuse("a moving mesh must be described in constant/dynamicMeshDict");
    }
}

void bloch::updateMesh(const mapPolyMesh& /*map*/)
{
    refuse("only points may move: a change of topology is not supported");
}

} // namespace Foam::functionObjects
