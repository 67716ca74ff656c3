// SPDX-License-Identifier: GPL-3.0-or-later

// The CUDA back end's own source, compiled for Thrust's host system.

#define THRUST_DEVICE_SYSTEM THRUST_DEVICE_SYSTEM_CPP

#include "../../src/core/backends/ThrustBackend.cu" // NOLINT(bugprone-suspicious-include)
