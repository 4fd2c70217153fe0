#pragma once

#include <stdexcept>

namespace atest {

/// Bad usage or input, which ends in exit status 2. The message is printed as it stands, so it names the
/// place and the cause: "brake.stl:7:31: error: unknown signal 'sped'".
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace atest
