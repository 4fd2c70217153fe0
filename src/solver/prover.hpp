#pragma once

#include "solver/encoding.hpp"

namespace atest::smt {

/// The calls to Z3, each within a limit on its work.
class Prover {
public:
    explicit Prover(z3::context& context);

    /// `unknown` also where a solution may be spurious.
    Answer satisfiable(const Encoded& formula);

    /// A formula without the variables that is true where some values of theirs make `formula` true.
    std::optional<z3::expr> project(const z3::expr& formula, const z3::expr_vector& variables);

    /// The same formula without the parts that the others make redundant.
    z3::expr tidied(const z3::expr& formula);

private:
    /// Empty if the tactic runs out of time or leaves a quantifier.
    std::optional<z3::expr> rewritten(const z3::expr& formula, const z3::tactic& tactic);

    friend class Query;

    z3::context& context_;
    z3::solver linear_solver_;  ///< shared, since making one costs more than most questions
};

/// A formula that Z3 is asked about several times. Only one query may exist at a time.
class Query {
public:
    Query(Prover& prover, const Encoded& formula);
    Query(const Query&) = delete;
    Query& operator=(const Query&) = delete;
    ~Query();

    void add(const z3::expr& condition);
    Answer check();
    /// Adds the condition if Z3 finds a solution with it.
    bool add_if_possible(const z3::expr& condition);

    /// In the last solution found.
    z3::expr value_of(const z3::expr& expression) const;

private:
    z3::solver solver_;
    std::optional<z3::model> model_;
};

}  // namespace atest::smt
