#include "solver/encoding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "monitor/comparisons.hpp"
#include "spec/queries.hpp"

namespace atest::smt {

namespace {

/// Z3's time explodes with the degree, so higher powers are treated as unknown functions.
constexpr unsigned highest_degree = 6;

/// Enough for any double without an exponent.
constexpr int decimal_places = 330;

bool share_a_variable(const Encoded& left, const Encoded& right) {
    return std::ranges::any_of(left.variables,
                               [&](Variable variable) { return right.variables.contains(variable); });
}

}  // namespace

void Encoded::depend_on(const Encoded& operand) {
    if (!operand.facts.is_true()) {
        facts = facts.is_true() ? operand.facts : facts && operand.facts;
    }
    variables.insert(operand.variables.begin(), operand.variables.end());
    degree = std::max(degree, operand.degree);
    linear = linear && operand.linear;
    exact = exact && operand.exact;
    plain = plain && operand.plain;
}

Encoded Encoded::with_value(const z3::expr& expression) const {
    Encoded result = *this;
    result.value = expression;
    return result;
}

Encoded operator&&(const Encoded& left, const Encoded& right) {
    Encoded result = left.with_value(left.value && right.value);
    result.depend_on(right);
    return result;
}

Encoded operator!(const Encoded& formula) {
    return formula.with_value(formula.value.is_not() ? formula.value.arg(0) : !formula.value);
}

z3::expr substituted(z3::expr formula, const z3::expr& constant, const z3::expr& value) {
    z3::expr_vector from(formula.ctx());
    z3::expr_vector to(formula.ctx());
    from.push_back(constant);
    to.push_back(value);
    return formula.substitute(from, to);
}

double to_double(const z3::expr& numeral) {
    const std::string text = numeral.get_decimal_string(numeral.is_algebraic() ? 30 : decimal_places);
    double value = 0;
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value;
}

z3::expr Encoding::constant(Variable variable) {
    const Signal& signal = spec_[variable.signal];
    const std::string name = fmt::format("{}@{}", index_of(variable.signal), variable.delay);
    return signal.type == ValueType::real ? context_.real_const(name.c_str())
                                          : context_.int_const(name.c_str());
}

z3::expr Encoding::real(Variable variable) {
    const z3::expr value = constant(variable);
    return value.is_int() ? z3::to_real(value) : value;
}

z3::expr Encoding::number(double value) {
    std::array<char, 2 * decimal_places> text{};
    std::to_chars(text.data(), text.data() + text.size() - 1, value, std::chars_format::fixed);
    return context_.real_val(text.data());
}

const Encoded& Encoding::encode(TermId id, std::size_t delay) {
    const auto known = terms_.find({id, delay});
    if (known != terms_.end()) {
        return known->second;
    }
    return terms_.emplace(std::pair{id, delay}, translate(id, delay)).first->second;
}

Encoded Encoding::translate(TermId id, std::size_t delay) {
    const Term& term = spec_[id];
    if (term.kind == TermKind::constant) {
        return fold(id);
    }
    if (term.kind == TermKind::signal) {
        const Variable variable{term.signal, spec_[term.signal].role == Role::parameter ? 0 : delay};
        Encoded result(real(variable));
        result.variables = {variable};
        result.degree = 1;
        return result;
    }
    if (term.kind == TermKind::prev) {
        return encode(term.left, delay + 1);
    }
    const Encoded& left = encode(term.left, delay);
    const Encoded& right = operand_count(term.kind) == 2 ? encode(term.right, delay) : left;
    return left.variables.empty() && right.variables.empty() ? fold(id) : apply(term.kind, left, right);
}

/// A term without signals has the value that the monitor gives it.
Encoded Encoding::fold(TermId id) {
    double value = 0;
    evaluate_term(spec_, id, Trace(spec_.signals.size(), 1), {&value, 1});
    if (std::isfinite(value)) {
        return Encoded(number(value));
    }
    Encoded result(context_.real_const(fmt::format("{}", value).c_str()));
    result.degree = 1;
    result.exact = result.plain = false;
    return result;
}

Encoded Encoding::apply(TermKind kind, const Encoded& left, const Encoded& right) {
    const z3::expr& x = left.value;
    const z3::expr& y = right.value;
    Encoded result = left;
    result.depend_on(right);
    switch (kind) {
        case TermKind::negate:
            return result.with_value(-x);
        case TermKind::abs:
            return result.with_value(z3::ite(x < 0, -x, x));
        case TermKind::add:
            return result.with_value(x + y);
        case TermKind::subtract:
            return result.with_value(x - y);
        case TermKind::min:
            return result.with_value(z3::ite(x < y, x, y));
        case TermKind::max:
            return result.with_value(z3::ite(x < y, y, x));
        case TermKind::multiply:
            return multiply(left, right);
        case TermKind::pow:
            return power(left, right);
        case TermKind::divide:
            if (y.is_numeral() && to_double(y) != 0) {
                return result.with_value(x / y);
            }
            [[fallthrough]];
        default:
            return stand_in(kind, left, right);
    }
}

Encoded Encoding::multiply(const Encoded& left, const Encoded& right) {
    if (left.degree + right.degree > highest_degree) {
        return stand_in(TermKind::multiply, left, right);
    }
    Encoded result = left.with_value(left.value * right.value);
    result.depend_on(right);
    result.degree = left.degree + right.degree;
    if (result.degree > 1) {
        result.linear = result.plain = false;
    }
    return result;
}

Encoded Encoding::power(const Encoded& base, const Encoded& exponent) {
    const double count = exponent.value.is_numeral() ? to_double(exponent.value) : -1;
    if (count < 1 || count > highest_degree || count != std::floor(count)) {
        return stand_in(TermKind::pow, base, exponent);
    }
    Encoded result = base;
    for (int factor = 1; factor < static_cast<int>(count); ++factor) {
        result = multiply(result, base);
    }
    return result;
}

/// A fresh constant for a function that Z3 lacks, with what can be said of it in polynomials.
Encoded Encoding::stand_in(TermKind kind, const Encoded& left, const Encoded& right) {
    const z3::expr& x = left.value;
    const z3::expr& y = right.value;
    const z3::expr value =
        context_.real_const(fmt::format("f{}({},{})", static_cast<int>(kind), x.id(), y.id()).c_str());
    Encoded result(value);
    result.depend_on(left);
    result.depend_on(right);
    result.degree = 1;
    result.plain = false;
    // Z3 reuses the id of an expression that is no longer referred to, so the facts mention both operands.
    z3::expr fact = x == x && y == y;  // NOLINT(misc-redundant-expression)
    if (kind == TermKind::sqrt) {
        fact = z3::implies(x >= 0, value >= 0 && value * value == x);
        result.linear = false;
    } else if (kind == TermKind::divide) {
        fact = z3::implies(y != 0, value * y == x);
        result.linear = false;
    } else if (kind == TermKind::exp) {
        fact = value > 0 && value >= x + 1 && z3::implies(x <= 0, value <= 1);
    } else if (kind == TermKind::ln) {
        fact = z3::implies(x > 0, value <= x - 1) && z3::implies(x >= 1, value >= 0);
    }
    result.exact = result.exact && (kind == TermKind::sqrt || kind == TermKind::divide);
    result.facts = result.facts && fact;
    return result;
}

const Encoded& Encoding::encode(FormulaId formula) {
    if (!formulas_.contains(formula)) {
        for (const FormulaId part : subformulas(spec_, {&formula, 1})) {
            if (!formulas_.contains(part)) {
                formulas_.emplace(part, translate(spec_[part]));
            }
        }
    }
    return formulas_.at(formula);
}

Encoded Encoding::translate(const Formula& formula) {
    switch (formula.kind) {
        case FormulaKind::truth:
        case FormulaKind::falsity:
            return Encoded(context_.bool_val(formula.kind == FormulaKind::truth));
        case FormulaKind::comparison:
            return compare(formula);
        case FormulaKind::negation:
            return !encode(formula.left);
        case FormulaKind::conjunction:
            return encode(formula.left) && encode(formula.right);
        case FormulaKind::disjunction:
            return !(!encode(formula.left) && !encode(formula.right));
        case FormulaKind::implication:
            return !(encode(formula.left) && !encode(formula.right));
        default:
            throw std::logic_error("the solver was asked about a temporal formula");
    }
}

/// Uses `<` and `==` alone, so that Z3 gives `a >= 4` and `a < 4` one atom.
Encoded Encoding::compare(const Formula& comparison) {
    const z3::expr& x = encode(comparison.lhs, 0).value;
    const z3::expr& y = encode(comparison.rhs, 0).value;
    Encoded result = encode(comparison.lhs, 0);
    result.depend_on(encode(comparison.rhs, 0));
    switch (comparison.relation) {
        case Relation::less:
            return result.with_value(x < y);
        case Relation::less_equal:
            return result.with_value(!(y < x));
        case Relation::greater:
            return result.with_value(y < x);
        case Relation::greater_equal:
            return result.with_value(!(x < y));
        case Relation::equal:
            return result.with_value(x == y);
        default:
            return result.with_value(!(x == y));
    }
}

Encoded Encoding::encode(const Cube& cube) {
    Encoded result(context_.bool_val(true));
    z3::expr_vector literals(context_);
    for (const Literal& literal : cube) {
        const Encoded& comparison = encode(literal.comparison);
        result.depend_on(comparison);
        literals.push_back(literal.positive ? comparison.value : !comparison.value);
    }
    return cube.empty() ? result : result.with_value(z3::mk_and(literals));
}

Encoded Encoding::encode(const Guard& guard) {
    Encoded result(context_.bool_val(false));
    z3::expr_vector cases(context_);
    for (const Cube& cube : guard.cases) {
        const Encoded encoded = encode(cube);
        result.depend_on(encoded);
        cases.push_back(encoded.value);
    }
    return cases.empty() ? result : result.with_value(z3::mk_or(cases));
}

z3::expr Encoding::bounds(const std::set<Variable>& variables, Domain domain) {
    z3::expr result = context_.bool_val(true);
    for (const Variable variable : variables) {
        const Signal& signal = spec_[variable.signal];
        if (signal.type == ValueType::boolean) {
            result = result && constant(variable) >= 0 && constant(variable) <= 1;
        }
        if (domain == Domain::declared && signal.range && std::isfinite(signal.range->low)) {
            result = result && real(variable) >= number(signal.range->low);
        }
        if (domain == Domain::declared && signal.range && std::isfinite(signal.range->high)) {
            result = result && real(variable) <= number(signal.range->high);
        }
    }
    return result;
}

Encoded Encoding::assumptions() {
    Encoded result(context_.bool_val(true));
    for (const FormulaId assumption : spec_.assumptions) {
        result = result && encode(assumption);
    }
    return result;
}

Encoded Encoding::within(const Encoded& formula, Domain domain) {
    Encoded result = formula;
    std::vector<FormulaId> unused = domain == Domain::declared ? spec_.assumptions : std::vector<FormulaId>{};
    const auto bears_on_result = [&](FormulaId assumption) {
        return formula.variables.empty() || share_a_variable(encode(assumption), result);
    };
    for (auto next = std::ranges::find_if(unused, bears_on_result); next != unused.end();
         next = std::ranges::find_if(unused, bears_on_result)) {
        result = result && encode(*next);
        unused.erase(next);
    }
    return result.with_value(result.value && bounds(result.variables, domain));
}

}  // namespace atest::smt
