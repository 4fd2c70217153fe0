#include "automaton/fan_table.hpp"

#include <algorithm>
#include <cstring>

#include "monitor/comparisons.hpp"

namespace atest::construction {

namespace {

template <class Truths>
bool product_holds(const Product& product, const Truths& holds) {
    return std::ranges::all_of(product,
                               [&](const Outcome& outcome) { return holds(outcome.test) == outcome.holds; });
}

}  // namespace

GuardId FanTable::intern(Diagram condition) {
    if (const auto known = guard_ids_.find(condition); known != guard_ids_.end()) {
        return known->second;
    }
    GuardEntry entry{condition, progression_.guard_of(condition)};
    for (const Cube& cube : entry.guard.cases) {
        Product& product = entry.products.emplace_back();
        for (const Literal& literal : cube) {
            product.push_back({{0, alphabet_.index_of_predicate(literal.comparison)}, literal.positive});
        }
        progression_.diagrams().spend(cube.size());
    }
    guards_.push_back(std::move(entry));
    return guard_ids_[condition] = id_at<GuardId>(guards_.size() - 1);
}

template <class Truths>
Way FanTable::way_for(FanId fan, const Truths& holds) const {
    const std::vector<GuardId>& guards = (*this)[fan];
    Way way;
    while (way.branch + 1 < guards.size() &&
           !progression_.diagrams().evaluate(guards_[index_of(guards[way.branch])].condition, holds)) {
        ++way.branch;
    }
    const std::vector<Product>& products = guards_[index_of(guards[way.branch])].products;
    for (std::size_t k = 0; k < std::min(products.size(), Move::most_cases); ++k) {
        way.cases |= product_holds(products[k], holds) ? std::uint64_t{1} << k : 0;
    }
    return way;
}

FanId FanTable::intern(const std::vector<Diagram>& conditions) {
    if (const auto known = fan_ids_.find(conditions); known != fan_ids_.end()) {
        return known->second;
    }
    std::vector<GuardId> guards(conditions.size());
    std::ranges::transform(conditions, guards.begin(), [&](Diagram condition) { return intern(condition); });
    const std::size_t letter_count = tabulated() ? std::size_t{1} << predicate_count_ : 0;
    progression_.diagrams().spend(letter_count);
    const auto fan = id_at<FanId>(fans_.size());
    fans_.push_back(std::move(guards));
    for (std::size_t letter = 0; letter < letter_count; ++letter) {
        ways_.push_back(way_for(fan, [&](Test test) { return (letter >> test.bound & 1U) != 0; }));
    }
    return fan_ids_[conditions] = fan;
}

void FanTable::read(const Trace& trace) {
    // The columns are padded to whole words, in which eight samples are combined at a time.
    constexpr std::size_t word_size = sizeof(std::uint64_t);
    const std::size_t padded = (trace.length() + word_size - 1) / word_size * word_size;
    letters_.assign(padded, 0);
    for (std::size_t predicate = 0; predicate < predicate_count_; ++predicate) {
        std::vector<std::uint8_t>& column = truths_[predicate];
        column.resize(padded);
        evaluate_truth(spec_, alphabet_.predicates()[predicate], trace, {column.data(), trace.length()});
        for (std::size_t sample = 0; tabulated() && sample < padded; sample += word_size) {
            std::uint64_t truths = 0;
            std::uint64_t letters = 0;
            std::memcpy(&truths, &column[sample], word_size);
            std::memcpy(&letters, &letters_[sample], word_size);
            letters |= truths << predicate;
            std::memcpy(&letters_[sample], &letters, word_size);
        }
    }
}

bool FanTable::truths_repeat(std::size_t sample) const {
    return std::ranges::all_of(truths_,
                               [&](const auto& column) { return column[sample] == column[sample - 1]; });
}

Way FanTable::search(FanId fan, std::size_t sample) const {
    return way_for(fan, [&](Test test) { return truths_[test.bound][sample] != 0; });
}

bool FanTable::case_holds(GuardId guard, std::size_t case_index, std::size_t sample) const {
    return product_holds(guards_[index_of(guard)].products[case_index],
                         [&](Test test) { return truths_[test.bound][sample] != 0; });
}

}  // namespace atest::construction
