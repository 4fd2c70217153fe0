#pragma once

#include <span>
#include <vector>

#include "spec/queries.hpp"

namespace atest {

/// Numbers some roots and all formulas below them from 0, operands first.
class FormulaIndex {
public:
    FormulaIndex(const Specification& spec, std::span<const FormulaId> roots)
        : formulas_(subformulas(spec, roots)) {
        if (!formulas_.empty()) {
            positions_.resize(offset_of(formulas_.back()) + 1);
        }
        for (std::uint32_t position = 0; position < formulas_.size(); ++position) {
            positions_[offset_of(formulas_[position])] = position;
        }
    }

    const std::vector<FormulaId>& formulas() const { return formulas_; }
    std::size_t size() const { return formulas_.size(); }
    std::size_t operator[](FormulaId formula) const { return positions_[offset_of(formula)]; }

private:
    std::size_t offset_of(FormulaId formula) const { return index_of(formula) - index_of(formulas_.front()); }

    std::vector<FormulaId> formulas_;
    std::vector<std::uint32_t> positions_;
};

}  // namespace atest
