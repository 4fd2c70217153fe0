#pragma once

#include "model/backend.hpp"

namespace atest {

/// An FMU for co-simulation, of FMI 2.0 or 3.0. Throws UnusableModel if it cannot run here.
std::unique_ptr<ModelLoader> fmu_loader(const std::filesystem::path& path);

}  // namespace atest
