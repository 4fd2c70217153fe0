#pragma once

#include <map>
#include <tuple>
#include <unordered_map>

#include "campaign/input_space.hpp"
#include "search/adaptive/archive.hpp"
#include "trace/footprint.hpp"

namespace atest {

/// The ways to make a candidate for a target in the code.
enum class CodeMove {
    patch,   ///< gives an input the value that a comparison expects
    solve,   ///< a line search that closes a comparison's gap
    dwell,   ///< a line search that keeps a comparison where it was, for longer
    repeat,  ///< what led to the event, again and again
    mutate,
    extend,
    redraw,  ///< one input, while the others keep the state
    splice,  ///< this event and another rare one, in a row
    carry,   ///< a line search that brings a close call into the simulation of another rare event
};
constexpr std::size_t code_move_count = index_of(CodeMove::carry) + 1;

/// A comparison of reals that a simulation has come close to.
struct CloseCall {
    Site site = 0;
    Operands operands;
    double share = 0;         ///< of the widest gap
    std::uint64_t count = 0;  ///< of its outcome
};

/// Something in the model's code that the search wants more of, and the simulation that has most of it.
struct CodeTarget {
    enum class Kind {
        follow,    ///< whatever lies behind an event: a branch, an outcome of a comparison, or a match
        frequent,  ///< more occurrences of an event
        approach,  ///< a smaller gap in one outcome of a comparison, or the outcome beyond
        match,     ///< equality with one value that a side of a comparison has had
    };

    Kind kind = Kind::follow;
    Site site = 0;
    std::size_t aspect = 0;  ///< the outcome approached, or the side that holds the value to match

    std::weak_ptr<Record> record;
    double cost = 0;
    Operands operands;  ///< of a branch, only the sample
    Cycle cycle;
    std::shared_ptr<const std::vector<CloseCall>> close_calls;
    bool echoes_input = false;  ///< an input had the value of a side, and could have that of the other

    bool closed = false;
    bool is_seen = false;
    std::size_t unaimed_sightings = 0;  ///< simulations that have had it, and were not aimed at the code
    double staleness = 0;
    std::array<double, code_move_count> failures{};

    Prefix prefix() const { return {record, std::size_t{operands.sample} + 1}; }
};

/// Learns from footprints which targets there are, and how much each deserves.
class CodeTargets {
public:
    struct Comparison {
        bool whole = false;
        double widest_gap = 0;
        std::array<std::optional<std::size_t>, outcome_count> approaches;  ///< of the outcomes seen
        std::array<std::map<double, std::size_t>, 2> matches;
        std::array<bool, 2> varies{};  ///< the side is a variable, and not an entry of a table

        /// Of reals, or of integers too far apart to be counts of samples.
        bool is_measurement() const;
    };

    CodeTargets(const InputSpace& space, const Archive& archive) : space_(space), archive_(archive) {}

    /// Returns whether the simulation has done anything new, or clearly better. One that was aimed at the
    /// code repeats rare events on purpose, so does not make them less rare.
    bool note(const std::shared_ptr<Record>& record, const Footprint& footprint, bool is_aimed);

    std::size_t size() const { return targets_.size(); }
    CodeTarget& operator[](std::size_t target) { return targets_[target]; }
    const Comparison& comparison(Site site) const { return comparisons_.at(site); }
    /// What lasts for most samples is no event that a program would count, but a state to try things in.
    bool is_state(const CodeTarget& target) const;
    /// 0 if there is nothing to gain.
    double weight_of(std::size_t index) const;
    /// As the partner of another target. 0 unless it follows an event.
    double weight_as_partner(std::size_t index) const;

private:
    struct Event {
        enum class Kind { branch, outcome, match };

        Kind kind = Kind::branch;
        Site site = 0;
        double which = 0;  ///< the outcome's index, or the value matched

        bool operator<(const Event& other) const {
            return std::tie(kind, site, which) < std::tie(other.kind, other.site, other.which);
        }
    };

    std::size_t add(CodeTarget::Kind kind, Site site, std::size_t aspect = 0);
    void offer(std::size_t index, double cost, const Operands& operands, Cycle cycle);
    void note_event(const Event& event, const Occurrences& occurrences);
    void note_comparison(const ComparisonVisits& visits);
    void note_values(const ComparisonVisits& visits, std::size_t side, Comparison& known);
    void forget_matches(Site site);
    double rarity_of(const CodeTarget& target) const;
    double promise_of(const CodeTarget& target) const;
    double promise_of_approach(const CodeTarget& target) const;

    const InputSpace& space_;
    const Archive& archive_;
    std::vector<CodeTarget> targets_;
    /// The target that follows each. The next target is to make it frequent.
    std::map<Event, std::size_t> events_;
    std::unordered_map<Site, Comparison> comparisons_;
    std::size_t unaimed_simulations_ = 0;

    /// Of the simulation in hand.
    std::shared_ptr<Record> record_;
    std::shared_ptr<const std::vector<CloseCall>> close_calls_;
    bool is_aimed_ = false;
    bool has_progress_ = false;
};

}  // namespace atest
