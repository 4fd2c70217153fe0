#pragma once

#include <deque>
#include <map>

#include "automaton/prime_cover.hpp"
#include "automaton/progression.hpp"

namespace atest::construction {

/// The guards of a location, in order. An automaton has few distinct fans, however many locations it has.
enum class FanId : std::uint32_t {};

/// The way that a sample takes through a fan.
struct Way {
    std::uint64_t cases = 0;
    std::uint32_t branch = 0;
};

/// The distinct guards and fans of an automaton, and which of them the samples of a trace meet.
class FanTable {
public:
    FanTable(const Specification& spec, const Alphabet& alphabet, Progression& progression)
        : spec_(spec), alphabet_(alphabet), progression_(progression) {}

    /// May throw OutOfWork.
    FanId intern(const std::vector<Diagram>& conditions);

    const std::vector<GuardId>& operator[](FanId fan) const { return fans_[index_of(fan)]; }
    const Guard& operator[](GuardId guard) const { return guards_[index_of(guard)].guard; }
    std::size_t guard_count() const { return guards_.size(); }

    /// Evaluates the predicates on the trace that the next calls are about.
    void read(const Trace& trace);
    /// Whether every predicate is as at the sample before.
    bool repeats(std::size_t sample) const {
        return sample > 0 && (tabulated() ? letters_[sample] == letters_[sample - 1] : truths_repeat(sample));
    }
    Way way(FanId fan, std::size_t sample) const {
        return tabulated() ? ways_[(index_of(fan) << predicate_count_) + letters_[sample]]
                           : search(fan, sample);
    }
    bool case_holds(GuardId guard, std::size_t case_index, std::size_t sample) const;

private:
    /// With this few predicates, a sample's truth values fit a byte, and each fan has a table of their ways.
    static constexpr std::size_t most_tabulated = 8;

    struct GuardEntry {
        Diagram condition{};
        Guard guard;
        std::vector<Product> products;  ///< the cases, by the predicates' numbers
    };

    bool tabulated() const { return predicate_count_ <= most_tabulated; }
    GuardId intern(Diagram condition);
    template <class Truths>
    Way way_for(FanId fan, const Truths& holds) const;
    bool truths_repeat(std::size_t sample) const;
    Way search(FanId fan, std::size_t sample) const;

    const Specification& spec_;
    const Alphabet& alphabet_;
    Progression& progression_;
    std::size_t predicate_count_ = alphabet_.predicates().size();
    std::deque<GuardEntry> guards_;
    std::map<Diagram, GuardId> guard_ids_;
    std::vector<std::vector<GuardId>> fans_;
    std::map<std::vector<Diagram>, FanId> fan_ids_;
    std::vector<Way> ways_;
    std::vector<std::vector<std::uint8_t>> truths_{predicate_count_};  ///< per predicate and sample
    std::vector<std::uint8_t> letters_;                                ///< per sample
};

}  // namespace atest::construction
