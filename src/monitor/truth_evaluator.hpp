#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "monitor/bit_row.hpp"
#include "monitor/formula_index.hpp"
#include "monitor/monitor.hpp"

namespace atest {

/// The Boolean semantics of formulas. Made once and used for many traces, so it is the one to use per
/// simulation: it stops allocating once it has seen the longest. The specification may grow meanwhile.
///
/// Only comparisons are evaluated at once; the rest is worked out when asked for, so an evaluator belongs to
/// one thread. Where a comparison has no value, like `0 / 0 < 1`, neither it nor its negation holds.
class TruthEvaluator {
public:
    TruthEvaluator(const Specification& spec, std::span<const FormulaId> roots);

    void evaluate(const Trace& trace);

    /// True on the trace as it stands.
    bool holds(FormulaId formula, std::size_t sample = 0) const;
    /// The same for every sample. It lasts until the next trace.
    std::span<const bits::Word> holding(FormulaId formula) const { return row(formula, Future::none); }
    /// True, or false, by the samples seen and whatever follows them.
    bool surely_true(FormulaId formula, std::size_t sample = 0) const;
    bool surely_false(FormulaId formula, std::size_t sample = 0) const;
    /// Differs from `surely_true` where a comparison has no value.
    bool negation_surely_false(FormulaId formula, std::size_t sample) const;

    Verdict verdict(FormulaId formula) const;

    /// The first sample from `from` on at which the formula holds.
    std::optional<std::size_t> first_holding(FormulaId formula, std::size_t from = 0) const;
    /// The first sample from `from` on at which it is surely false.
    std::optional<std::size_t> first_surely_false(FormulaId formula, std::size_t from = 0) const;
    /// The first sample at which the comparison has no value.
    std::optional<std::size_t> first_undefined(FormulaId comparison) const;

private:
    /// What follows the trace: nothing, or samples at which everything, or nothing, holds.
    enum class Future { none, favourable, adverse };

    /// One way to settle what the trace leaves open.
    struct Reading {
        Future future = Future::none;
        bool undefined_holds = false;  ///< a comparison without a value does so under a negation

        std::size_t index() const { return 2 * index_of(future) + (undefined_holds ? 1 : 0); }
        Reading under_negation() const;
    };

    /// One for all formulas of the same structure.
    struct Node {
        FormulaId id{};
        FormulaKind kind = FormulaKind::truth;
        Window window;
        std::size_t left = 0;
        std::size_t right = 0;
        bool reads_future = false;
    };

    struct Row {
        std::vector<bits::Word> words;
        std::uint64_t evaluation = 0;  ///< the one that the words belong to
    };

    void evaluate_comparison(std::size_t node, const Trace& trace);
    std::span<bits::Word> fresh_row(std::size_t node, Reading reading) const;
    std::span<const bits::Word> row(std::size_t node, Reading reading) const;
    void compute(const Node& node, Reading reading, std::span<bits::Word> result) const;
    std::span<const bits::Word> row(FormulaId formula, Future future) const;
    bool bit(FormulaId formula, Future future, std::size_t sample) const;

    const Specification* spec_;
    FormulaIndex index_;
    std::vector<std::size_t> node_of_;  ///< by position in the index
    std::vector<Node> nodes_;
    std::vector<std::size_t> comparisons_;
    mutable std::vector<std::array<Row, 6>> rows_;
    mutable std::vector<bits::Word> scratch_;
    std::uint64_t evaluation_ = 0;
    std::size_t length_ = 0;
    bool all_defined_ = true;
};

}  // namespace atest
