#pragma once

#include <atomic>
#include <optional>
#include <unordered_set>
#include <vector>

#include "model/code/libraries.hpp"
#include "trace/footprint.hpp"

namespace atest {

/// A footprint in the memory that a worker shares, so that a crash loses none of it. Its pages take up room
/// only once they are touched.
struct FootprintRoom {
    /// What one simulation of a large controller visits, with two contexts for each comparison. Sites beyond
    /// these go unrecorded.
    static constexpr std::size_t most_branches = 32768;
    static constexpr std::size_t most_comparisons = 12288;

    std::size_t branch_count;
    std::size_t comparison_count;
    std::array<BranchVisits, most_branches> branches;
    std::array<ComparisonVisits, most_comparisons> comparisons;

    void clear() { branch_count = comparison_count = 0; }
    Footprint copy() const;
};

enum class OperandKind { real, whole, whole_and_constant };

/// Turns the calls that a compiler has put into a model into footprints. It lives in a worker, and hears only
/// the thread that made it.
class CodeRecorder {
public:
    CodeRecorder();
    CodeRecorder(const CodeRecorder&) = delete;
    CodeRecorder& operator=(const CodeRecorder&) = delete;
    ~CodeRecorder();

    /// `address` is where the callback returns to.
    static void note_branch(std::uintptr_t address);
    static void note_comparison(std::uintptr_t address, std::size_t part, double left, double right,
                                OperandKind kind);

    /// Once the model is loaded.
    void set_libraries(std::vector<InstrumentedLibrary> libraries);
    const std::vector<InstrumentedLibrary>& libraries() const { return libraries_; }

    /// Starts a footprint, paused. `sample` is the one that the model is working on.
    void begin(FootprintRoom& room, const std::atomic<std::size_t>& sample, std::size_t watched_sample);
    /// Takes over the footprint of a skipped prefix.
    void restore(const Footprint& prefix);
    /// While paused, branches count as upkeep: loading, copying and freeing a model. How much of that a
    /// simulation needs depends on its worker's past, so it must not steer the search.
    void set_paused(bool paused) { paused_ = paused; }
    /// The branches first seen in upkeep since the last call.
    std::vector<Site> take_upkeep();

private:
    /// Where the present footprint has a site. Entries of earlier footprints count as free.
    struct Entry {
        std::uint64_t key = 0;
        std::uint32_t footprint = 0;
        std::uint32_t index = 0;
    };

    /// The last two branches of a sample.
    struct Trail {
        std::uint32_t sample = no_sample;
        Site branch = 0;
        Site before = 0;
    };

    void record(std::uintptr_t address, std::size_t part, const Operands& now, OperandKind kind);
    std::optional<Site> site_of(std::uintptr_t address, std::size_t part) const;
    std::uint64_t key_of(Site site) const;
    Entry& entry_for(std::uint64_t key);
    template <class Visits, std::size_t Capacity>
    Visits* visits_to(std::uintptr_t address, std::size_t part, std::array<Visits, Capacity>& list,
                      std::size_t& count);
    std::uint32_t sample() const {
        return static_cast<std::uint32_t>(sample_->load(std::memory_order_relaxed));
    }

    std::vector<InstrumentedLibrary> libraries_;
    std::vector<Entry> entries_;  ///< a hash table that is never half full
    std::uint32_t footprints_ = 0;
    FootprintRoom* room_ = nullptr;
    const std::atomic<std::size_t>* sample_ = nullptr;
    std::size_t watched_sample_ = 0;
    Trail trail_;
    bool paused_ = true;
    std::unordered_set<std::uintptr_t> upkeep_;
    std::vector<std::uintptr_t> new_upkeep_;
};

}  // namespace atest
