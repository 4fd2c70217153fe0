#pragma once

#include <span>
#include <utility>
#include <vector>

#include "spec/specification.hpp"

namespace atest {

/// Equally spaced samples of every signal of a specification. A parameter is a constant signal.
class Trace {
public:
    Trace() = default;
    Trace(std::size_t signals, std::size_t length)
        : columns_(signals, std::vector<double>(length)), length_(length) {}
    /// Each column has that length.
    Trace(std::vector<std::vector<double>> columns, std::size_t length)
        : columns_(std::move(columns)), length_(length) {}

    std::size_t length() const { return length_; }
    std::size_t signal_count() const { return columns_.size(); }

    std::span<double> operator[](SignalId signal) { return columns_[index_of(signal)]; }
    std::span<const double> operator[](SignalId signal) const { return columns_[index_of(signal)]; }

    /// Cuts the trace, or extends each signal with its last value.
    void resize(std::size_t length) {
        for (auto& column : columns_) {
            column.resize(length, column.empty() ? 0 : column.back());
        }
        length_ = length;
    }

    bool operator==(const Trace&) const = default;

private:
    std::vector<std::vector<double>> columns_;
    std::size_t length_ = 0;
};

}  // namespace atest
