#pragma once

#include <vector>

#include "spec/specification.hpp"

namespace atest {

/// How a formula depends on other samples than the present one.
struct Tense {
    bool future = false;
    bool past = false;
    /// The samples after the present one that it takes to judge the formula once. An unbounded window counts
    /// with its lower bound.
    std::size_t ahead = 0;

    bool temporal() const { return future || past; }
};

/// The tense of every formula of a specification, which may grow.
class Tenses {
public:
    explicit Tenses(const Specification& spec) : spec_(spec) {}

    Tense operator[](FormulaId formula);

private:
    Tense derive(FormulaId formula) const;

    const Specification& spec_;
    std::vector<Tense> known_;
};

}  // namespace atest
