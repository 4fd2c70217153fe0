#pragma once

#include <unordered_map>

#include "spec/specification.hpp"

namespace atest {

/// How a formula depends on other samples than the present one.
struct TemporalExtent {
    bool future = false;
    bool past = false;
    /// The samples after the present one that it takes to judge the formula once. An unbounded window counts
    /// with its lower bound.
    std::size_t ahead = 0;

    bool temporal() const { return future || past; }
};

/// The extents of the formulas of a specification, which may grow. Only those asked about are derived.
class TemporalExtents {
public:
    explicit TemporalExtents(const Specification& spec) : spec_(spec) {}

    TemporalExtent operator[](FormulaId formula);

private:
    TemporalExtent derive(FormulaId formula) const;

    const Specification& spec_;
    std::unordered_map<FormulaId, TemporalExtent> known_;
};

}  // namespace atest
