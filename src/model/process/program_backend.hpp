#pragma once

#include "model/backend.hpp"
#include "model/process/child.hpp"

namespace atest {

/// Starts a program that speaks the protocol of docs/protocol.md, and waits for its announcement.
std::unique_ptr<Backend> start_program(const Launch& launch, const std::filesystem::path& folder);

}  // namespace atest
