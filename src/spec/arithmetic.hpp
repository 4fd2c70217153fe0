#pragma once

#include <cmath>

#include "spec/specification.hpp"

namespace atest {

/// Calls `use` with the function (left, right) -> value of an arithmetic operator, so that a loop in `use` is
/// compiled for each. A unary operator ignores `right`. No operator but `pow` hides a NaN.
template <class Use>
auto with_arithmetic(TermKind kind, Use use) {
    switch (kind) {
        case TermKind::negate:
            return use([](double a, double) { return -a; });
        case TermKind::abs:
            return use([](double a, double) { return std::abs(a); });
        case TermKind::sqrt:
            return use([](double a, double) { return std::sqrt(a); });
        case TermKind::exp:
            return use([](double a, double) { return std::exp(a); });
        case TermKind::ln:
            return use([](double a, double) { return std::log(a); });
        case TermKind::add:
            return use([](double a, double b) { return a + b; });
        case TermKind::subtract:
            return use([](double a, double b) { return a - b; });
        case TermKind::multiply:
            return use([](double a, double b) { return a * b; });
        case TermKind::divide:
            return use([](double a, double b) { return a / b; });
        case TermKind::min:
            return use([](double a, double b) { return a < b || std::isnan(a) ? a : b; });
        case TermKind::max:
            return use([](double a, double b) { return a > b || std::isnan(a) ? a : b; });
        case TermKind::pow:
            return use([](double a, double b) { return std::pow(a, b); });
        default:
            return use([](double a, double) { return a; });
    }
}

/// `prev` leaves its operand as it is.
inline double calculate(TermKind kind, double left, double right) {
    return with_arithmetic(kind, [&](auto function) { return function(left, right); });
}

}  // namespace atest
