// SPDX-License-Identifier: GPL-3.0-or-later

#include "exitOnError.H"
#include "foamFile.H"

namespace Foam
{

void exitOnError(const std::function<void()>& job)
{
    // A flow solver would catch a function object's error and carry on
    const throwingErrors fatal(false);
    std::string message;
    try
    {
        job();
        return;
    }
    catch (const std::bad_alloc&)
    {
        message = "there is not enough memory. Lower numerics/maxStates, or "
                  "use more machines";
    }
    catch (const IOerror& error)
    {
        message = error.message() + "\nin " + error.ioFileName();
    }
    catch (const Foam::error& error)
    {
        message = error.message();
    }
    catch (const std::exception& error)
    {
        message = error.what();
    }
    FatalError << message.c_str() << exit(FatalError, 1);
}

} // namespace Foam
