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

std::optional<z3::expr> Prover::project(const z3::expr& formula, const z3::expr_vector& variables) {
    if (variables.empty()) {
        return formula;
    }
    try {
        z3::params over_integers(context_);
        over_integers.set("elim_to_real", true);
        z3::goal goal(context_);
        goal.add(z3::exists(variables, formula.simplify(over_integers)));
        const z3::tactic eliminate = z3::tactic(context_, "qe") & z3::tactic(context_, "simplify");
        const z3::apply_result result = z3::try_for(eliminate, last_resort_milliseconds)(goal);
        if (result.size() == 1 && z3::probe(context_, "has-quantifiers")(result[0]) == 0) {
            return result[0].as_expr();
        }
    } catch (const z3::exception&) {
        return std::nullopt;  // out of time
    }
    return std::nullopt;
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
