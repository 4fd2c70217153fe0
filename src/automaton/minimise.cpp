#include "automaton/minimise.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace atest::construction {

namespace {

/// Hopcroft's algorithm on conditions instead of letters: a block splits the others by the condition under
/// which their states lead into it. No combination of predicates is ever listed.
class Refinement {
public:
    Refinement(const StateGraph& graph, Diagrams& diagrams)
        : graph_(graph),
          diagrams_(diagrams),
          states_(graph.size()),
          positions_(graph.size()),
          block_of_(graph.size()),
          signatures_(graph.size()) {
        std::iota(states_.begin(), states_.end(), 0);
        std::iota(positions_.begin(), positions_.end(), 0);
        blocks_.push_back({0, static_cast<std::uint32_t>(graph.size())});
        for (std::uint32_t state = 0; state < graph.size(); ++state) {
            mark(state);
            signatures_[state] = 1 + static_cast<std::uint32_t>(graph.kind(state));
        }
        split_marked();
    }

    std::vector<std::uint32_t> refine() {
        while (!waiting_.empty()) {
            const Block splitter = blocks_[waiting_.back()];
            waiting_.pop_back();
            members_.assign(states_.begin() + splitter.begin, states_.begin() + splitter.end);
            for (const std::uint32_t member : members_) {
                for (const auto [condition, state] : graph_.predecessors(member)) {
                    if (signatures_[state] == 0) {
                        mark(state);
                    }
                    const Diagram so_far = id_at<Diagram>(signatures_[state]);
                    signatures_[state] = static_cast<std::uint32_t>(diagrams_.either(so_far, condition));
                }
            }
            split_marked();
        }
        return std::move(block_of_);
    }

private:
    /// A range of `states_`, of which the marked ones come first.
    struct Block {
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
        std::uint32_t marked = 0;

        std::uint32_t size() const { return end - begin; }
    };

    void mark(std::uint32_t state) {
        Block& block = blocks_[block_of_[state]];
        if (block.marked == 0) {
            touched_.push_back(block_of_[state]);
        }
        const std::uint32_t position = block.begin + block.marked++;
        const std::uint32_t displaced = states_[position];
        std::swap(states_[position], states_[positions_[state]]);
        std::swap(positions_[displaced], positions_[state]);
    }

    void split_marked() {
        for (const std::uint32_t block : touched_) {
            find_parts(blocks_[block]);
            // The largest part keeps the block's number. It need not split others unless it was waiting
            // already.
            std::swap(*std::ranges::max_element(parts_, {}, &Block::size), parts_.back());
            blocks_[block] = parts_.back();
            parts_.pop_back();
            for (const Block& part : parts_) {
                waiting_.push_back(static_cast<std::uint32_t>(blocks_.size()));
                blocks_.push_back(part);
                for (std::uint32_t position = part.begin; position < part.end; ++position) {
                    block_of_[states_[position]] = waiting_.back();
                }
            }
        }
        touched_.clear();
    }

    /// Groups the marked states by signature, and clears their signatures.
    void find_parts(Block block) {
        const std::uint32_t unmarked = block.begin + block.marked;
        std::sort(
            states_.begin() + block.begin, states_.begin() + unmarked,
            [&](std::uint32_t left, std::uint32_t right) { return signatures_[left] < signatures_[right]; });
        parts_.clear();
        std::uint32_t previous = 0;
        for (std::uint32_t position = block.begin; position < unmarked; ++position) {
            const std::uint32_t state = states_[position];
            if (signatures_[state] != previous) {
                parts_.push_back({position, position});
            }
            ++parts_.back().end;
            positions_[state] = position;
            previous = std::exchange(signatures_[state], 0);
        }
        if (unmarked < block.end) {
            parts_.push_back({unmarked, block.end});
        }
    }

    const StateGraph& graph_;
    Diagrams& diagrams_;
    std::vector<std::uint32_t> states_;
    std::vector<std::uint32_t> positions_;
    std::vector<std::uint32_t> block_of_;
    std::vector<std::uint32_t> signatures_;  ///< 0 for a state that is not marked
    std::vector<Block> blocks_;
    std::vector<std::uint32_t> waiting_;
    std::vector<std::uint32_t> touched_;
    std::vector<std::uint32_t> members_;
    std::vector<Block> parts_;
};

}  // namespace

std::vector<std::uint32_t> equivalence_classes(const StateGraph& graph, Diagrams& diagrams) {
    std::vector<std::uint32_t> classes = Refinement(graph, diagrams).refine();
    constexpr std::uint32_t unnumbered = std::numeric_limits<std::uint32_t>::max();
    std::vector<std::uint32_t> numbers(graph.size(), unnumbered);
    std::uint32_t count = 0;
    for (std::uint32_t& block : classes) {
        if (numbers[block] == unnumbered) {
            numbers[block] = count++;
        }
        block = numbers[block];
    }
    return classes;
}

}  // namespace atest::construction
