#pragma once

#include "model/backend.hpp"
#include "model/fmi/description.hpp"

namespace atest {

/// Loads `library` from an FMU unpacked in `folder`. The description must outlive the result.
std::unique_ptr<Backend> load_fmu(const FmuDescription& description, const std::filesystem::path& folder,
                                  const std::string& library);

}  // namespace atest
