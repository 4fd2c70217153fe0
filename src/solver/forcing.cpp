#include "solver/forcing.hpp"

#include <algorithm>
#include <cmath>

namespace atest::smt {

bool Forcing::mentions(const Encoded& formula, Role role) const {
    return std::ranges::any_of(formula.variables,
                               [&](Variable variable) { return encoding_.role(variable) == role; });
}

Guard Forcing::input_cases(const Guard& guard) {
    Guard result;
    std::ranges::copy_if(guard.cases, std::back_inserter(result.cases), [&](const Cube& cube) {
        return std::ranges::none_of(cube, [&](const Literal& literal) {
            return mentions(encoding_.encode(literal.comparison), Role::output);
        });
    });
    return result;
}

std::optional<Encoded> Forcing::exists(const Encoded& formula, Role role, bool earlier) {
    Encoded result = formula;
    std::set<Variable> bound;
    z3::expr_vector constants(encoding_.context());
    for (const Variable variable : formula.variables) {
        if (encoding_.role(variable) == role && (variable.delay > 0) == earlier) {
            result.variables.erase(variable);
            bound.insert(variable);
            constants.push_back(encoding_.constant(variable));
        }
    }
    if (bound.empty()) {
        return result;
    }
    if (!formula.plain) {
        return std::nullopt;
    }
    const z3::expr bounded = formula.value && encoding_.bounds(bound, Domain::declared);
    auto projected = prover_.project(bounded, constants);
    if (!projected) {
        projected = project_by_cases(bounded, bound);
    }
    return projected ? std::optional(result.with_value(*projected)) : std::nullopt;
}

/// Z3 cannot eliminate an integer that is compared with a real, so those with few values are spelt out.
std::optional<z3::expr> Forcing::project_by_cases(z3::expr formula, const std::set<Variable>& variables) {
    constexpr double most_copies = 256;
    double copies = 1;
    z3::expr_vector others(encoding_.context());
    for (const Variable variable : variables) {
        const Signal& signal = encoding_.spec()[variable.signal];
        const Range range = signal.range.value_or(Range{0, most_copies});
        if (signal.type == ValueType::real || copies * (range.width() + 1) > most_copies) {
            others.push_back(encoding_.constant(variable));
            continue;
        }
        copies *= range.width() + 1;
        z3::expr any = encoding_.context().bool_val(false);
        for (int offset = 0; offset <= range.width(); ++offset) {
            const z3::expr value = encoding_.number(std::ceil(range.low) + offset);
            any = any || substituted(formula, encoding_.constant(variable),
                                     {value.ctx(), Z3_mk_real2int(value.ctx(), value)});
        }
        formula = any.simplify();
    }
    return others.size() < variables.size() ? prover_.project(formula, others) : std::nullopt;
}

Encoded Forcing::eliminate_outputs(const Guard& guard, Outputs outputs) {
    // Elimination is exponential in the size of the guard.
    constexpr std::size_t most_literals = 100;
    std::size_t literals = 0;
    for (const Cube& cube : guard.cases) {
        literals += cube.size();
    }
    const bool against = outputs == Outputs::any;
    if (literals <= most_literals) {
        const Encoded formula = encoding_.encode(guard);
        if (const auto projected = exists(against ? !formula : formula, Role::output, false)) {
            return against ? !*projected : *projected;
        }
    }
    Encoded result = literals > 1 ? forced_by_one_case(guard) : encoding_.encode(Guard{});
    result.exact = false;
    return result;
}

/// Where each literal of some case holds for all outputs.
Encoded Forcing::forced_by_one_case(const Guard& guard) {
    Encoded result = encoding_.encode(Guard{});
    z3::expr_vector cases(encoding_.context());
    for (const Cube& cube : guard.cases) {
        z3::expr_vector literals(encoding_.context());
        for (const Literal& literal : cube) {
            const Encoded& forced = region({{{literal}}}, Outputs::any);
            result.depend_on(forced);
            literals.push_back(forced.value);
        }
        cases.push_back(z3::mk_and(literals));
    }
    return result.with_value(z3::mk_or(cases));
}

const Encoded& Forcing::region(const Guard& guard, Outputs outputs) {
    const std::pair key{guard.cases, outputs};
    if (!regions_.contains(key)) {
        regions_.emplace(key, eliminate_outputs(guard, outputs));
    }
    return regions_.at(key);
}

Answer Forcing::forceable(const Guard& guard) {
    const auto known = answers_.find(guard.cases);
    return known != answers_.end() ? known->second : answers_[guard.cases] = decide(guard);
}

Answer Forcing::decide(const Guard& guard) {
    const auto possible = [&](const Encoded& formula) {
        return prover_.satisfiable(encoding_.within(formula, Domain::declared));
    };
    const Guard direct = input_cases(guard);
    const Answer directly = direct.cases.empty() ? Answer::no : possible(encoding_.encode(direct));
    if (directly == Answer::yes || direct.cases.size() == guard.cases.size()) {
        return directly;
    }
    const Encoded whole = encoding_.encode(guard);
    if (!mentions(whole, Role::input) && !mentions(whole, Role::parameter)) {
        const Answer avoidable = possible(!whole);
        return avoidable == Answer::unknown ? avoidable : avoidable == Answer::no ? Answer::yes : Answer::no;
    }
    Encoded winning = region(guard, Outputs::any);
    const bool complete = winning.exact;
    winning.exact = winning.plain || std::ranges::all_of(guard.cases, [&](const Cube& cube) {
                        return encoding_.encode(cube).exact;
                    });
    if (mentions(winning, Role::output)) {
        // The tester sees the earlier outputs, but must have an answer to all of them.
        const auto answerable = exists(encoding_.within(winning, Domain::declared), Role::input, false);
        const auto lost = answerable ? exists(answerable->with_value(!answerable->value), Role::output, true)
                                     : std::nullopt;
        if (!lost) {
            return Answer::unknown;
        }
        winning = !*lost;
    }
    const Answer answer = possible(winning);
    return answer == Answer::no && !complete ? Answer::unknown : answer;
}

}  // namespace atest::smt
