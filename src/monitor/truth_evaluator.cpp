#include "monitor/truth_evaluator.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <map>

#include "monitor/comparisons.hpp"

namespace atest {
namespace {

using bits::Word;
using bits::word_size;

/// Gives equal numbers to equal structures, counting from 0.
class Numbering {
public:
    using Structure = std::array<std::uint64_t, 5>;

    std::size_t operator()(const Structure& structure) {
        return known_.emplace(structure, known_.size()).first->second;
    }

private:
    std::map<Structure, std::size_t> known_;
};

std::map<TermId, std::size_t> number_terms(const Specification& spec, std::span<const FormulaId> formulas) {
    std::map<TermId, std::size_t> numbers;
    Numbering numbering;
    for (const TermId id : subterms(spec, formulas)) {
        const Term& term = spec[id];
        const int operands = operand_count(term.kind);
        const std::size_t left = operands > 0 ? numbers[term.left] : 0;
        const std::size_t right = operands > 1 ? numbers[term.right] : 0;
        numbers[id] = numbering({index_of(term.kind), std::bit_cast<std::uint64_t>(term.value),
                                 index_of(term.signal), left, right});
    }
    return numbers;
}

/// The bits of up to 64 margins that meet a predicate. Compilers do not vectorise this by themselves.
template <class Predicate>
Word pack(std::span<const double> margins, Predicate predicate) {
    using Pair [[gnu::vector_size(16)]] = double;
    using WordPair [[gnu::vector_size(16)]] = Word;
    WordPair packed{0, 0};
    WordPair place{1, 2};
    for (std::size_t at = 0; at + 1 < margins.size(); at += 2, place <<= 2U) {
        Pair pair;
        std::memcpy(&pair, &margins[at], sizeof pair);
        packed |= place & reinterpret_cast<WordPair>(predicate(pair));
    }
    const bool odd_one = margins.size() % 2 != 0 && predicate(margins.back());
    return packed[0] | packed[1] | (odd_one ? place[0] : 0);
}

/// `word_at` gives the words of a row.
template <class WordAt>
std::optional<std::size_t> first_set(std::size_t from, std::size_t length, WordAt word_at) {
    for (std::size_t at = from; at < length; at += word_size - at % word_size) {
        if (const Word word = word_at(at / word_size) >> (at % word_size); word != 0) {
            const std::size_t found = at + std::countr_zero(word);
            return found < length ? std::optional(found) : std::nullopt;
        }
    }
    return std::nullopt;
}

}  // namespace

TruthEvaluator::Reading TruthEvaluator::Reading::under_negation() const {
    const Future opposite = future == Future::favourable ? Future::adverse : Future::favourable;
    return {future == Future::none ? future : opposite, !undefined_holds};
}

TruthEvaluator::TruthEvaluator(const Specification& spec, std::span<const FormulaId> roots)
    : spec_(&spec), index_(spec, roots) {
    const std::map<TermId, std::size_t> terms = number_terms(spec, index_.formulas());
    Numbering numbering;
    for (const FormulaId id : index_.formulas()) {
        const Formula& formula = spec[id];
        const int operands = operand_count(formula.kind);
        Node node{.id = id,
                  .kind = formula.kind,
                  .window = window_of(formula),
                  .reads_future = looks_ahead(formula.kind)};
        if (operands > 0) {
            node.left = node_of_[index_[formula.left]];
            node.right = operands > 1 ? node_of_[index_[formula.right]] : node.left;
            node.reads_future |= nodes_[node.left].reads_future || nodes_[node.right].reads_future;
        }
        const bool comparison = formula.kind == FormulaKind::comparison;
        const std::size_t number = comparison ? numbering({index_of(node.kind), terms.at(formula.lhs),
                                                           terms.at(formula.rhs), index_of(formula.relation)})
                                              : numbering({index_of(node.kind), node.left, node.right,
                                                           node.window.first, node.window.last});
        node_of_.push_back(number);
        if (number == nodes_.size()) {
            nodes_.push_back(node);
            if (comparison) {
                comparisons_.push_back(number);
            }
        }
    }
    rows_.resize(nodes_.size());
}

void TruthEvaluator::evaluate(const Trace& trace) {
    ++evaluation_;
    length_ = trace.length();
    all_defined_ = true;
    for (const std::size_t node : comparisons_) {
        evaluate_comparison(node, trace);
    }
}

void TruthEvaluator::evaluate_comparison(std::size_t node, const Trace& trace) {
    const FormulaId id = nodes_[node].id;
    const bool strict = !holds_by_margin((*spec_)[id].relation, 0);
    const std::span<Word> holds = fresh_row(node, {Future::none, false});
    const std::span<Word> or_undefined = fresh_row(node, {Future::none, true});
    std::array<double, 8 * word_size> space;
    for (std::size_t first = 0; first < length_; first += space.size()) {
        const auto block = std::span(space).first(std::min(space.size(), length_ - first));
        evaluate_margin(*spec_, id, trace, block, first);
        for (std::size_t at = 0; at < block.size(); at += word_size) {
            const auto margins = block.subspan(at, std::min(word_size, block.size() - at));
            const std::size_t word = (first + at) / word_size;
            holds[word] = strict ? pack(margins, [](auto margin) { return margin > 0; })
                                 : pack(margins, [](auto margin) { return margin >= 0; });
            // NOLINTNEXTLINE(misc-redundant-expression): std::isnan takes no vectors
            const Word undefined = pack(margins, [](auto margin) { return margin != margin; });
            or_undefined[word] = holds[word] | undefined;
            all_defined_ = all_defined_ && undefined == 0;
        }
    }
}

std::span<Word> TruthEvaluator::fresh_row(std::size_t node, Reading reading) const {
    Row& row = rows_[node][reading.index()];
    row.evaluation = evaluation_;
    row.words.resize(bits::words_for(length_));
    return row.words;
}

std::span<const Word> TruthEvaluator::row(std::size_t node, Reading reading) const {
    // Readings that cannot differ share a row.
    reading.future = nodes_[node].reads_future ? reading.future : Future::none;
    reading.undefined_holds = reading.undefined_holds && !all_defined_;
    const Row& known = rows_[node][reading.index()];
    if (known.evaluation != evaluation_) {
        compute(nodes_[node], reading, fresh_row(node, reading));
    }
    return known.words;
}

void TruthEvaluator::compute(const Node& node, Reading reading, std::span<Word> result) const {
    if (node.kind == FormulaKind::truth || node.kind == FormulaKind::falsity) {
        std::ranges::fill(result, node.kind == FormulaKind::truth ? ~Word{0} : 0);
        return;
    }
    const std::span<const Word> left =
        row(node.left, negates_left(node.kind) ? reading.under_negation() : reading);
    const auto combine = [&](std::span<const Word> right, auto function) {
        std::ranges::transform(left, right, result.begin(), function);
    };
    switch (node.kind) {
        case FormulaKind::negation:
            return combine(left, [](Word a, Word) { return ~a; });
        case FormulaKind::conjunction:
            return combine(row(node.right, reading), [](Word a, Word b) { return a & b; });
        case FormulaKind::disjunction:
            return combine(row(node.right, reading), [](Word a, Word b) { return a | b; });
        case FormulaKind::implication:
            return combine(row(node.right, reading), [](Word a, Word b) { return ~a | b; });
        default:
            break;
    }
    const bool ahead = looks_ahead(node.kind);
    const bool universal = is_universal(node.kind);
    const bool open_end = ahead && reading.future != Future::none;
    const bits::View view{length_, node.window, ahead,
                          open_end ? reading.future == Future::favourable : universal};
    std::ranges::copy(left, result.begin());
    if (node.kind == FormulaKind::until || node.kind == FormulaKind::since) {
        const std::span<const Word> right = row(node.right, reading);
        scratch_.resize(2 * result.size());
        bits::until(result, right, view, scratch_);
    } else if (universal) {
        bits::every(result, view);
    } else {
        bits::some(result, view);
    }
}

std::span<const Word> TruthEvaluator::row(FormulaId formula, Future future) const {
    return row(node_of_[index_[formula]], {future});
}

bool TruthEvaluator::bit(FormulaId formula, Future future, std::size_t sample) const {
    return bits::is_set(row(formula, future), sample);
}

bool TruthEvaluator::holds(FormulaId formula, std::size_t sample) const {
    return bit(formula, Future::none, sample);
}

bool TruthEvaluator::surely_true(FormulaId formula, std::size_t sample) const {
    return bit(formula, Future::adverse, sample);
}

bool TruthEvaluator::surely_false(FormulaId formula, std::size_t sample) const {
    return !holds(formula, sample) && !bit(formula, Future::favourable, sample);
}

bool TruthEvaluator::negation_surely_false(FormulaId formula, std::size_t sample) const {
    const auto holds_negated = [&](Future future) {
        return !bits::is_set(row(node_of_[index_[formula]], Reading{future}.under_negation()), sample);
    };
    return !holds_negated(Future::none) && !holds_negated(Future::favourable);
}

Verdict TruthEvaluator::verdict(FormulaId formula) const {
    if (holds(formula)) {
        return Verdict::pass;
    }
    return surely_false(formula) ? Verdict::fail : Verdict::inconclusive;
}

std::optional<std::size_t> TruthEvaluator::first_holding(FormulaId formula, std::size_t from) const {
    return first_set(from, length_,
                     [words = row(formula, Future::none)](std::size_t at) { return words[at]; });
}

std::optional<std::size_t> TruthEvaluator::first_surely_false(FormulaId formula, std::size_t from) const {
    return first_set(from, length_,
                     [words = row(formula, Future::favourable)](std::size_t at) { return ~words[at]; });
}

std::optional<std::size_t> TruthEvaluator::first_undefined(FormulaId comparison) const {
    const std::span<const Word> holds = row(comparison, Future::none);
    const std::span<const Word> or_undefined = row(node_of_[index_[comparison]], {Future::none, true});
    return first_set(0, length_, [&](std::size_t at) { return holds[at] ^ or_undefined[at]; });
}

}  // namespace atest
