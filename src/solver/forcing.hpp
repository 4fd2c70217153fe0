#pragma once

#include "solver/prover.hpp"

namespace atest::smt {

/// What the inputs can do about a guard: the paper's input sets ins_f and ins_c.
class Forcing {
public:
    Forcing(Encoding& encoding, Prover& prover) : encoding_(encoding), prover_(prover) {}

    Answer forceable(const Guard& guard);

    /// A formula without this sample's outputs that is true where the guard holds for any, or for some, of
    /// them. If it is not `exact`, it may miss some of these places.
    const Encoded& region(const Guard& guard, Outputs outputs);

    /// The cases of the guard that mention no output.
    Guard input_cases(const Guard& guard);

private:
    Encoded eliminate_outputs(const Guard& guard, Outputs outputs);
    Encoded forced_by_one_case(const Guard& guard);
    Answer decide(const Guard& guard);
    /// Eliminates the variables of a role at this sample, or at the earlier ones.
    std::optional<Encoded> exists(const Encoded& formula, Role role, bool earlier);
    std::optional<z3::expr> project_by_cases(z3::expr formula, const std::set<Variable>& variables);
    bool mentions(const Encoded& formula, Role role) const;

    Encoding& encoding_;
    Prover& prover_;
    std::map<std::vector<Cube>, Answer> answers_;
    std::map<std::pair<std::vector<Cube>, Outputs>, Encoded> regions_;
};

}  // namespace atest::smt
