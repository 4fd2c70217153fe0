#pragma once

#include <string>

#include "model/posix.hpp"

namespace atest {

/// Takes what a model and its child processes print, and keeps the end of it. It is a file in memory:
/// unlike a pipe, that never blocks the model, and can be emptied between two simulations.
class PrintedOutput {
public:
    PrintedOutput();

    int descriptor() const { return file_.get(); }

    /// Points the calling process's standard output and error here.
    void capture() const;
    void clear() const;
    /// Frees the memory of all but the end.
    void trim() const;
    /// Indented, free of control characters, and without a final newline.
    std::string last_lines() const;

private:
    off_t size() const;

    FileDescriptor file_;
};

}  // namespace atest
