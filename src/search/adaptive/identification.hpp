#pragma once

#include "search/adaptive/objective.hpp"
#include "search/adaptive/scales.hpp"
#include "search/adaptive/surrogate.hpp"

namespace atest {

/// Picks past simulations and a form, and fits a surrogate for one objective.
class Identification {
public:
    Identification(const Specification& spec, const InputSpace& space, const Archive& archive, Scales& scales)
        : spec_(spec), space_(space), archive_(archive), scales_(scales) {}

    /// Around `reference`, on the objective's grid. The form that did best last time competes with new ones.
    Surrogate fit(const Record& reference, const Objective& objective, Random& random);

private:
    TrainingSet gather(const Record& reference, const Objective& objective, Random& random) const;
    double misfit(Surrogate& surrogate, const TrainingSet& data, const Objective& objective);

    const Specification& spec_;
    const InputSpace& space_;
    const Archive& archive_;
    Scales& scales_;
    SurrogateForm incumbent_;
};

}  // namespace atest
