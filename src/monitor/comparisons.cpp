#include "monitor/comparisons.hpp"

#include <algorithm>
#include <array>

#include "spec/arithmetic.hpp"
#include "spec/queries.hpp"

namespace atest {
namespace {

/// Terms are evaluated a block at a time, so that partial results fit on the stack.
constexpr std::size_t term_block = 128;
using TermBlock = std::array<double, term_block>;

class TermReader {
public:
    TermReader(const Specification& spec, const Trace& trace) : spec_(spec), trace_(trace) {}

    /// The values from sample `first` on: in `space`, which holds at most a block, or in the trace itself.
    const double* values(TermId id, std::size_t first, std::span<double> space) const {
        const Term& term = spec_[id];
        if (term.kind == TermKind::signal) {
            return trace_[term.signal].data() + first;
        }
        if (term.kind == TermKind::prev) {
            return previous(term.left, first, space);
        }
        if (term.kind == TermKind::constant) {
            std::ranges::fill(space, term.value);
        } else {
            const TermId right = operand_count(term.kind) == 2 ? term.right : term.left;
            with_arithmetic(term.kind,
                            [&](auto function) { combine(term.left, right, first, space, function); });
        }
        return space.data();
    }

    template <class Function>
    [[gnu::noinline]] void combine(TermId left, TermId right, std::size_t first, std::span<double> result,
                                   Function function) const {
        const double* a = values(left, first, result);
        if (spec_[right].kind == TermKind::constant) {
            const double b = spec_[right].value;
            std::transform(a, a + result.size(), result.begin(), [=](double x) { return function(x, b); });
            return;
        }
        TermBlock space;
        const double* b = right == left ? a : values(right, first, std::span(space).first(result.size()));
        std::transform(a, a + result.size(), b, result.begin(), function);
    }

private:
    const double* previous(TermId term, std::size_t first, std::span<double> space) const {
        if (first > 0) {
            return values(term, first - 1, space);
        }
        const double* present = values(term, 0, space);
        std::copy_backward(present, present + space.size() - 1, space.end());
        space[0] = present[0];
        return space.data();
    }

    const Specification& spec_;
    const Trace& trace_;
};

template <class Value, class Fill>
void for_each_block(std::span<Value> result, Fill fill) {
    for (std::size_t done = 0; done < result.size(); done += term_block) {
        fill(done, result.subspan(done, std::min(term_block, result.size() - done)));
    }
}

}  // namespace

void evaluate_term(const Specification& spec, TermId term, const Trace& trace, std::span<double> result) {
    for_each_block(result, [&](std::size_t done, std::span<double> block) {
        if (const double* values = TermReader(spec, trace).values(term, done, block);
            values != block.data()) {
            std::copy_n(values, block.size(), block.begin());
        }
    });
}

void evaluate_margin(const Specification& spec, FormulaId comparison, const Trace& trace,
                     std::span<double> result, std::size_t first) {
    const Formula& formula = spec[comparison];
    const auto fill = [&](auto margin) {
        for_each_block(result, [&](std::size_t done, std::span<double> block) {
            TermReader(spec, trace).combine(formula.lhs, formula.rhs, first + done, block, margin);
        });
    };
    switch (formula.relation) {
        case Relation::less:
        case Relation::less_equal:
            return fill([](double a, double b) { return b - a; });
        case Relation::greater:
        case Relation::greater_equal:
            return fill([](double a, double b) { return a - b; });
        case Relation::equal:
            return fill([](double a, double b) { return -std::abs(a - b); });
        case Relation::not_equal:
            return fill([](double a, double b) { return std::abs(a - b); });
    }
}

void evaluate_truth(const Specification& spec, FormulaId comparison, const Trace& trace,
                    std::span<std::uint8_t> result) {
    const Relation relation = spec[comparison].relation;
    for_each_block(result, [&](std::size_t done, std::span<std::uint8_t> block) {
        TermBlock space;
        const auto margins = std::span(space).first(block.size());
        evaluate_margin(spec, comparison, trace, margins, done);
        std::ranges::transform(margins, block.begin(),
                               [=](double margin) { return holds_by_margin(relation, margin); });
    });
}

}  // namespace atest
