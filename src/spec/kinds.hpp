#pragma once

#include "spec/specification.hpp"

/// What the operators of the core language have in common, whatever their operands.
namespace atest {

/// How many of `left` and `right` are in use.
constexpr int operand_count(FormulaKind kind) {
    using enum FormulaKind;
    if (kind == truth || kind == falsity || kind == comparison) {
        return 0;
    }
    return kind == conjunction || kind == disjunction || kind == implication || kind == until || kind == since
               ? 2
               : 1;
}

constexpr int operand_count(TermKind kind) {
    if (kind == TermKind::constant || kind == TermKind::signal) {
        return 0;
    }
    return kind < TermKind::add ? 1 : 2;
}

constexpr bool negates_left(FormulaKind kind) {
    return kind == FormulaKind::negation || kind == FormulaKind::implication;
}

constexpr bool looks_ahead(FormulaKind kind) {
    using enum FormulaKind;
    return kind == next || kind == strong_next || kind == always || kind == eventually || kind == until;
}

constexpr bool looks_back(FormulaKind kind) {
    using enum FormulaKind;
    return kind == prev || kind == strong_prev || kind == historically || kind == once || kind == since;
}

/// Whether a temporal operator asks for every sample of its window, and so is true where that is empty.
constexpr bool is_universal(FormulaKind kind) {
    using enum FormulaKind;
    return kind == next || kind == prev || kind == always || kind == historically;
}

constexpr bool has_window(FormulaKind kind) {
    return kind >= FormulaKind::always;
}

/// The distances at which a temporal operator reads: its window, or [1, 1] for `next` and `prev`.
constexpr Window window_of(const Formula& formula) {
    return has_window(formula.kind) ? formula.window : Window{1, 1};
}

}  // namespace atest
