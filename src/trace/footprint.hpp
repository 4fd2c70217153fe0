#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

/// What the code of an instrumented model did in one simulation.
namespace atest {

/// A place in the code, which has the same number in every process: a library, an address within it, and one
/// of the comparisons that are made there together.
using Site = std::uint64_t;

constexpr unsigned site_part_bits = 16;
constexpr unsigned site_address_bits = 40;

constexpr Site site_at(std::uint64_t library, std::uint64_t address, std::uint64_t part = 0) {
    return (library << site_address_bits | address) << site_part_bits | part;
}

/// A comparison is also recorded in each context, which is the branch that led to it, under a part from this
/// one up. A threshold that is often crossed in one context may hide a fault in another.
constexpr std::uint64_t first_context_part = 256;

constexpr std::uint64_t part_of(Site site) {
    return site % (Site{1} << site_part_bits);
}

constexpr bool has_context(Site site) {
    return part_of(site) >= first_context_part;
}

constexpr Site without_context(Site site) {
    return has_context(site) ? site - part_of(site) : site;
}

constexpr std::uint32_t no_sample = std::numeric_limits<std::uint32_t>::max();

/// The samples after `start` up to and including `end`, which led from an event to the next like it.
struct Cycle {
    std::uint32_t start = no_sample;
    std::uint32_t end = no_sample;

    bool exists() const { return start != no_sample; }
    std::uint32_t length() const { return end - start; }
};

/// When something happened in a simulation.
struct Occurrences {
    std::uint64_t count = 0;
    std::uint32_t first = no_sample;
    std::uint32_t last = no_sample;
    Cycle shortest;  ///< between two in different samples

    void add(std::uint32_t sample) {
        if (count++ == 0) {
            first = sample;
        } else if (sample > last && (!shortest.exists() || sample - last < shortest.length())) {
            shortest = {last, sample};
        }
        last = sample;
    }
};

/// A branch is a stretch of code that the compiler has marked at its start.
struct BranchVisits {
    Site site = 0;
    Occurrences runs;
};

/// The compiler does not tell which operator a comparison has, so all three outcomes count.
enum class Ordering : std::uint8_t { below, equal, above };
constexpr std::size_t outcome_count = 3;

/// The two sides of a comparison at one time. A constant is on the right.
struct Operands {
    double left = 0;
    double right = 0;
    std::uint32_t sample = no_sample;

    bool exists() const { return sample != no_sample; }
    double gap() const { return left - right; }
    Ordering outcome() const {
        return left == right ? Ordering::equal : left < right ? Ordering::below : Ordering::above;
    }
    double side(std::size_t index) const { return index == 0 ? left : right; }
};

struct ComparisonVisits {
    /// The first whole numbers that one side has had. For a table of codes, they are the codes expected.
    struct Values {
        /// Longer than the sequences of codes that firmware asks for.
        static constexpr std::size_t capacity = 8;

        std::array<Operands, capacity> first_seen;
        std::array<Operands, capacity> first_matched;
        std::size_t count = 0;
    };

    Site site = 0;
    bool whole = false;  ///< of integers
    std::array<Occurrences, outcome_count> outcomes;
    std::array<Operands, outcome_count> nearest;  ///< the first with the smallest gap
    std::array<Cycle, outcome_count> approach;    ///< from the one before it that was nearest
    double widest_gap = 0;
    Operands watched;  ///< the last up to the sample that the simulation was asked to watch
    std::array<Values, 2> values;
};

using Branches = std::vector<BranchVisits>;

/// Both lists are in the order of first visits, and empty for a plain model.
struct Footprint {
    Branches branches;
    std::vector<ComparisonVisits> comparisons;

    bool empty() const { return branches.empty() && comparisons.empty(); }
};

}  // namespace atest
