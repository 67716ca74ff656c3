// SPDX-License-Identifier: GPL-3.0-or-later

// All kernels, in the order in which they need each other. Define MRI_KERNEL
// first, as the attributes of an inline function of the back end.

#include "singlesInl.H"

#include "arithmeticInl.H"

#include "termsInl.H"

#include "precessionInl.H"

#include "blochInl.H"
#include "envelopesInl.H"

#include "transportInl.H"

#include "fitsInl.H"
#include "pathsInl.H"

#include "coupledInl.H"
#include "galerkinInl.H"
#include "gridInl.H"
#include "linesInl.H"
#include "particlePathInl.H"
#include "particlesInl.H"
#include "pointsInl.H"
#include "readingInl.H"
#include "rotationsInl.H"
