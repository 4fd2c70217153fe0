#pragma once

#include <map>

#include "coverage/formula_builder.hpp"
#include "coverage/tenses.hpp"

namespace atest {

/// Rewrites a part so that the end of a trace cannot make it true: the result is true only where the samples
/// seen prove the part, and then stays true in every longer trace.
class Evidence {
public:
    /// `horizon` is the number of a full test's last sample.
    Evidence(FormulaBuilder& builder, std::size_t horizon)
        : builder_(builder), spec_(builder.spec()), tenses_(spec_), horizon_(horizon) {}

    /// An unbounded `always` is never proved.
    FormulaId proved(Part part) { return rewrite(part, false); }
    /// The same, except that an unbounded `always` is taken to hold once it has lasted up to the horizon.
    FormulaId shown(Part part) { return rewrite(part, true); }

private:
    FormulaId rewrite(Part part, bool lenient);
    FormulaId rewrite_operator(Part part, bool lenient);
    FormulaId rewrite_throughout(const Timed& timed, bool lenient);
    FormulaId lasts_to_horizon(std::size_t delay, FormulaId operand);

    FormulaBuilder& builder_;
    const Specification& spec_;
    Tenses tenses_;
    std::size_t horizon_;
    std::map<std::pair<Part, bool>, FormulaId> rewritten_;
};

}  // namespace atest
