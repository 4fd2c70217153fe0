#pragma once

#include "solver/prover.hpp"

namespace atest::smt {

/// Finds which combinations of comparisons can occur, without trying those of independent ones.
class DependenceFinder {
public:
    DependenceFinder(Encoding& encoding, Prover& prover) : encoding_(encoding), prover_(prover) {}

    std::vector<Dependence> find(std::span<const FormulaId> comparisons);

private:
    using Group = std::vector<FormulaId>;

    void analyse(Group group);
    void analyse_pairs(const Group& group);
    std::vector<Group> linked_groups(std::span<const FormulaId> comparisons);
    std::map<Variable, Group> users(std::span<const FormulaId> comparisons);
    bool detach(Group& group);
    bool decided_by(Variable variable, const Dependence& dependence);
    std::optional<Dependence> enumerate(const Group& group);
    void keep(Dependence dependence);

    Encoding& encoding_;
    Prover& prover_;
    std::vector<Dependence> found_;
    std::size_t failures_ = 0;
};

}  // namespace atest::smt
