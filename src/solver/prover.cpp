#include "solver/prover.hpp"

namespace atest::smt {

namespace {

// Z3 counts its work in units that do not depend on the machine, so answers repeat. A few of its algorithms
// hardly count, and for those there is a clock as well.
constexpr unsigned linear_work_limit = 2'000'000;
constexpr unsigned nonlinear_work_limit = 100'000;
constexpr unsigned last_resort_milliseconds = 2'000;

z3::solver limited(z3::solver solver, bool linear) {
    z3::params parameters(solver.ctx());
    parameters.set("ctrl_c", false);
    parameters.set("rlimit", linear ? linear_work_limit : nonlinear_work_limit);
    if (!linear) {
        parameters.set("timeout", last_resort_milliseconds);
    }
    solver.set(parameters);
    return solver;
}

z3::solver nonlinear_solver(z3::context& context) {
    return limited(z3::tactic(context, "qfnra-nlsat").mk_solver(), false);
}

}  // namespace

Prover::Prover(z3::context& context)
    : context_(context), linear_solver_(limited(z3::solver(context, z3::solver::simple()), true)) {}

Answer Prover::satisfiable(const Encoded& formula) {
    const Answer answer = Query(*this, formula).check();
    return answer == Answer::yes && !formula.exact ? Answer::unknown : answer;
}

std::optional<z3::expr> Prover::rewritten(const z3::expr& formula, const z3::tactic& tactic) try {
    z3::goal goal(context_);
    goal.add(formula);
    const z3::apply_result result = z3::try_for(tactic, last_resort_milliseconds)(goal);
    const bool done = result.size() == 1 && z3::probe(context_, "has-quantifiers")(result[0]) == 0;
    return done ? std::optional(result[0].as_expr()) : std::nullopt;
} catch (const z3::exception&) {
    return std::nullopt;
}

std::optional<z3::expr> Prover::project(const z3::expr& formula, const z3::expr_vector& variables) {
    if (variables.empty()) {
        return formula;
    }
    z3::params over_integers(context_);
    over_integers.set("elim_to_real", true);
    return rewritten(z3::exists(variables, formula.simplify(over_integers)),
                     z3::tactic(context_, "qe") & z3::tactic(context_, "simplify"));
}

z3::expr Prover::tidied(const z3::expr& formula) {
    z3::params variables_first(context_);
    variables_first.set("arith_lhs", true);
    const z3::expr normal = formula.simplify(variables_first);
    return rewritten(normal, z3::tactic(context_, "ctx-solver-simplify"))
        .value_or(normal)
        .simplify(variables_first);
}

Query::Query(Prover& prover, const Encoded& formula)
    : solver_(formula.linear ? prover.linear_solver_ : nonlinear_solver(prover.context_)) {
    solver_.push();
    solver_.add(formula.value);
    solver_.add(formula.facts);
}

Query::~Query() {
    Z3_solver_pop(solver_.ctx(), solver_, Z3_solver_get_num_scopes(solver_.ctx(), solver_));
}

void Query::add(const z3::expr& condition) {
    solver_.add(condition);
}

Answer Query::check() {
    try {
        const z3::check_result result = solver_.check();
        if (result == z3::sat) {
            model_ = solver_.get_model();
            return Answer::yes;
        }
        return result == z3::unsat ? Answer::no : Answer::unknown;
    } catch (const z3::exception&) {
        return Answer::unknown;
    }
}

bool Query::add_if_possible(const z3::expr& condition) {
    solver_.push();
    solver_.add(condition);
    if (check() == Answer::yes) {
        return true;
    }
    solver_.pop();
    return false;
}

z3::expr Query::value_of(const z3::expr& expression) const {
    return model_.value().eval(expression, true);
}

}  // namespace atest::smt
