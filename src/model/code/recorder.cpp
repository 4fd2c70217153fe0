#include "model/code/recorder.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "support/ids.hpp"

namespace atest {
namespace {

constexpr unsigned recorder_table_bits = 17;
static_assert(2 * (FootprintRoom::most_branches + FootprintRoom::most_comparisons) <
              1U << recorder_table_bits);

/// No address in a process reaches these bits.
constexpr unsigned key_part_shift = 48;

/// The branches that lead to one comparison lie near each other, so the low bits of an address tell them
/// apart.
constexpr std::uint64_t context_count = (std::uint64_t{1} << site_part_bits) - first_context_part;

thread_local CodeRecorder* listening_recorder = nullptr;

void note_value(ComparisonVisits::Values& values, std::size_t side, const Operands& now) {
    const double value = now.side(side);
    std::size_t index = 0;
    while (index < values.count && values.first_seen[index].side(side) != value) {
        ++index;
    }
    if (index == values.count && index < ComparisonVisits::Values::capacity) {
        values.first_seen[values.count++] = now;
    }
    if (index < values.count && now.left == now.right && !values.first_matched[index].exists()) {
        values.first_matched[index] = now;
    }
}

bool is_whole_operand(double value) {
    constexpr double largest_exact = 0x1p53;
    return std::abs(value) < largest_exact && static_cast<double>(static_cast<std::int64_t>(value)) == value;
}

void note_operands(ComparisonVisits& visits, const Operands& now, OperandKind kind) {
    const double gap = std::abs(now.gap());
    const std::size_t outcome = index_of(now.outcome());
    if (Operands& nearest = visits.nearest[outcome]; !nearest.exists() || gap < std::abs(nearest.gap())) {
        if (nearest.sample < now.sample) {
            visits.approach[outcome] = {nearest.sample, now.sample};
        }
        nearest = now;
    }
    visits.widest_gap = std::max(visits.widest_gap, gap);
    visits.whole = kind != OperandKind::real;
    if (!has_context(visits.site) &&
        (visits.whole || (is_whole_operand(now.left) && is_whole_operand(now.right)))) {
        note_value(visits.values[1], 1, now);
        if (kind != OperandKind::whole_and_constant) {
            note_value(visits.values[0], 0, now);
        }
    }
}

}  // namespace

Footprint FootprintRoom::copy() const {
    // A model that has gone astray may have overwritten the counts.
    return {{branches.begin(), branches.begin() + std::min(branch_count, most_branches)},
            {comparisons.begin(), comparisons.begin() + std::min(comparison_count, most_comparisons)}};
}

CodeRecorder::CodeRecorder() {
    listening_recorder = this;
}

CodeRecorder::~CodeRecorder() {
    listening_recorder = nullptr;
}

void CodeRecorder::set_libraries(std::vector<InstrumentedLibrary> libraries) {
    libraries_ = std::move(libraries);
    entries_.resize(libraries_.empty() ? 0 : std::size_t{1} << recorder_table_bits);
}

void CodeRecorder::begin(FootprintRoom& room, const std::atomic<std::size_t>& sample,
                         std::size_t watched_sample) {
    room.clear();
    room_ = &room;
    sample_ = &sample;
    watched_sample_ = watched_sample;
    ++footprints_;
    trail_ = {};
}

void CodeRecorder::restore(const Footprint& prefix) {
    const auto restore_list = [this](const auto& from, auto& to, std::size_t& count) {
        for (const auto& visits : from) {
            const std::uint64_t key = key_of(visits.site);
            entry_for(key) = {key, footprints_, static_cast<std::uint32_t>(count)};
            to[count++] = visits;
        }
    };
    restore_list(prefix.branches, room_->branches, room_->branch_count);
    restore_list(prefix.comparisons, room_->comparisons, room_->comparison_count);
}

std::vector<Site> CodeRecorder::take_upkeep() {
    std::vector<Site> sites;
    for (const std::uintptr_t address : std::exchange(new_upkeep_, {})) {
        if (const std::optional<Site> site = site_of(address, 0)) {
            sites.push_back(*site);
        }
    }
    return sites;
}

std::optional<Site> CodeRecorder::site_of(std::uintptr_t address, std::size_t part) const {
    for (std::size_t index = 0; index < libraries_.size(); ++index) {
        if (address >= libraries_[index].base && address < libraries_[index].end) {
            return site_at(index, address - libraries_[index].base, part);
        }
    }
    return std::nullopt;
}

std::uint64_t CodeRecorder::key_of(Site site) const {
    const std::uint64_t library = site >> (site_part_bits + site_address_bits);
    const std::uint64_t address = (site - site_at(library, 0)) >> site_part_bits;
    return (libraries_[library].base + address) | part_of(site) << key_part_shift;
}

CodeRecorder::Entry& CodeRecorder::entry_for(std::uint64_t key) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    std::size_t slot = key * golden_ratio >> (64 - recorder_table_bits);
    while (entries_[slot].footprint == footprints_ && entries_[slot].key != key) {
        slot = (slot + 1) % (std::size_t{1} << recorder_table_bits);
    }
    return entries_[slot];
}

template <class Visits, std::size_t Capacity>
Visits* CodeRecorder::visits_to(std::uintptr_t address, std::size_t part, std::array<Visits, Capacity>& list,
                                std::size_t& count) {
    const std::uint64_t key = address | part << key_part_shift;
    Entry& entry = entry_for(key);
    if (entry.footprint != footprints_) {
        const std::optional<Site> site = site_of(address, part);
        if (!site || count >= Capacity) {
            return nullptr;
        }
        entry = {key, footprints_, static_cast<std::uint32_t>(count)};
        list[count] = {.site = *site};
        ++count;
    }
    return &list[entry.index];
}

void CodeRecorder::note_branch(std::uintptr_t address) {
    CodeRecorder* recorder = listening_recorder;
    if (recorder == nullptr) {
        return;
    }
    if (recorder->paused_) {
        if (recorder->upkeep_.insert(address).second) {
            recorder->new_upkeep_.push_back(address);
        }
        return;
    }
    FootprintRoom& room = *recorder->room_;
    if (BranchVisits* visits = recorder->visits_to(address, 0, room.branches, room.branch_count)) {
        const std::uint32_t now = recorder->sample();
        visits->runs.add(now);
        // A snapshot does not hold the trail, so each sample starts its own.
        Trail& trail = recorder->trail_;
        trail = {now, visits->site, now == trail.sample ? trail.branch : 0};
    }
}

void CodeRecorder::note_comparison(std::uintptr_t address, std::size_t part, double left, double right,
                                   OperandKind kind) {
    CodeRecorder* recorder = listening_recorder;
    if (recorder == nullptr || recorder->paused_ || !std::isfinite(left - right)) {
        return;
    }
    const Operands now{left, right, recorder->sample()};
    recorder->record(address, part, now, kind);
    if (const Trail& trail = recorder->trail_; part == 0 && trail.sample == now.sample && trail.before != 0) {
        recorder->record(address, first_context_part + (trail.before >> site_part_bits) % context_count, now,
                         kind);
    }
}

void CodeRecorder::record(std::uintptr_t address, std::size_t part, const Operands& now, OperandKind kind) {
    ComparisonVisits* visits = visits_to(address, part, room_->comparisons, room_->comparison_count);
    if (visits == nullptr) {
        return;
    }
    visits->outcomes[index_of(now.outcome())].add(now.sample);
    const Operands& watched = visits->watched;
    if (!watched.exists() || watched.left != now.left || watched.right != now.right ||
        now.sample > watched_sample_) {
        note_operands(*visits, now, kind);
    }
    if (now.sample <= watched_sample_) {
        visits->watched = now;
    }
}

}  // namespace atest
