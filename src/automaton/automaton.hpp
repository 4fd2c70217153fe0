#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "solver/solver.hpp"

namespace atest {

enum class LocationId : std::uint32_t {};
enum class TransitionId : std::uint32_t {};
enum class GuardId : std::uint32_t {};

enum class LocationKind { holds, satisfied, pending, violated };

struct Transition {
    LocationId from{};
    LocationId to{};
    GuardId guard{};  ///< equal guards share one id
};

/// What one sample did. Prime cases overlap: bit k is set if case k of the guard held.
struct Move {
    TransitionId transition{};
    std::uint64_t cases = 0;
};

struct AutomatonOptions {
    std::size_t max_locations = 50'000;
};

/// The deterministic complete automaton of one formula. It is listed whole, and minimal, if that is within
/// reach; otherwise it grows on demand, and the counts are of the part built so far. Ids never change.
class Automaton {
public:
    Automaton(const Specification& spec, FormulaId formula, Solver& solver,
              const AutomatonOptions& options = {});

    bool listed() const;
    std::size_t location_count() const;
    std::size_t transition_count() const;
    std::size_t guard_count() const;

    LocationId initial() const;
    LocationKind kind(LocationId location) const;
    /// "c >= 4 due within 1 sample"
    std::string meaning(LocationId location) const;

    const Transition& operator[](TransitionId id) const;
    const Guard& operator[](GuardId id) const;

    /// The transitions built so far. Empty for a location that has not been expanded.
    std::span<const TransitionId> outgoing(LocationId location) const;
    /// Builds what lies up to `depth` samples ahead of a location, while there is room.
    void expand(LocationId location, std::size_t depth);

    /// One move per sample; fewer if the automaton grows on demand and has no room left. Allocates nothing
    /// when the automaton is listed and `moves` is reused.
    void run(const Trace& trace, std::vector<Move>& moves);
};

}  // namespace atest
