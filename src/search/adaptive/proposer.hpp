#pragma once

#include <map>

#include "coverage/goals.hpp"
#include "search/adaptive/bandit.hpp"
#include "search/adaptive/identification.hpp"
#include "search/adaptive/mutation.hpp"
#include "search/adaptive/novelty.hpp"
#include "search/adaptive/pursuit.hpp"

namespace atest {

enum class Method {
    plan,     ///< the best inputs on a surrogate
    mutate,   ///< a change to one of the best simulations
    draw,     ///< new shapes
    explore,  ///< a new sequel to a rare behaviour
};

struct Proposal {
    Trace trace;
    Method method = Method::draw;
    std::optional<Mutation> mutation;
    std::size_t shared_prefix = 0;
    double distance = 0;  ///< of a plan from its lead
};

/// Makes candidates for a pursuit, by each of the methods.
class Proposer {
public:
    Proposer(Goals& goals, InputSpace& space, const Archive& archive, Novelty& novelty, Scales& scales,
             Random& random);

    /// Empty if the method has nothing to offer. The trace is admissible.
    std::optional<Proposal> propose(Method method, Pursuit& pursuit, double effort);
    Proposal draw();

    void reward(Mutation mutation, double amount) { mutations_.reward(index_of(mutation), amount); }

private:
    struct CoarseSpace;

    std::optional<Proposal> plan(Pursuit& pursuit, const Record& lead, double effort);
    Proposal mutate_lead(const Record& lead, std::size_t focus);
    std::optional<Proposal> explore();
    void draw_inputs(Trace& trace, std::size_t from);
    bool draw_corner(Trace& trace);
    const InputSpace& space_on(const Grid& grid);

    Goals& goals_;
    InputSpace& space_;
    const Archive& archive_;
    Novelty& novelty_;
    Random& random_;
    Identification identification_;
    Bandit mutations_;
    std::vector<std::uint64_t> corners_tried_;
    std::map<std::size_t, std::shared_ptr<CoarseSpace>> coarse_spaces_;  ///< by stride
};

}  // namespace atest
