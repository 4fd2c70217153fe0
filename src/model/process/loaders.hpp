#pragma once

#include <string>
#include <vector>

#include "model/backend.hpp"

/// The models that run as programs. An empty interpreter means the usual one.
namespace atest {

std::unique_ptr<ModelLoader> command_loader(const std::string& command);

/// `chosen_parameters` are those that the user gives values, which a Python class need not list.
std::unique_ptr<ModelLoader> python_loader(const std::filesystem::path& script,
                                           const std::string& interpreter,
                                           const std::vector<std::string>& chosen_parameters);

std::unique_ptr<ModelLoader> octave_loader(const std::filesystem::path& script,
                                           const std::string& interpreter);

}  // namespace atest
