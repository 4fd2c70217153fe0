#pragma once

#include <memory>
#include <span>
#include <vector>

#include "support/random.hpp"
#include "trace/trace.hpp"

namespace atest {

/// The structure of a surrogate.
struct SurrogateForm {
    std::size_t order = 2;   ///< earlier samples that a prediction reads
    std::size_t hinges = 0;  ///< random piecewise-linear features; 0 for linear dynamics
    bool centred = false;    ///< fit the differences between traces, which cancels what depends on time alone
    double ridge = 1e-4;
};

/// Traces of equal length to learn from. Predictions are made about the first.
struct TrainingSet {
    std::vector<SignalId> causes;  ///< inputs and parameters
    std::vector<SignalId> effects;
    std::vector<Trace> traces;
    std::vector<double> weights;
};

/// Lifted-linear dynamics, fitted by least squares: each output from the samples before it and the present
/// input. Its errors on the first trace are added to every prediction, so it is exact there and good nearby.
class Surrogate {
public:
    Surrogate(const TrainingSet& data, const SurrogateForm& form, Random& random);
    Surrogate(Surrogate&&) noexcept;
    Surrogate& operator=(Surrogate&&) noexcept;
    ~Surrogate();

    /// Overwrites the effects from sample `from` on.
    void predict(Trace& trace, std::size_t from);

    /// For a predicted trace: how a weighted sum of the effects at one sample changes with each cause at each
    /// sample. `weights` and `slopes` are indexed by signal.
    void differentiate(const Trace& trace, std::size_t sample, std::span<const double> weights,
                       Trace& slopes);

    /// Multiplications per predicted sample.
    std::size_t work() const;

private:
    class Dynamics;
    std::unique_ptr<Dynamics> dynamics_;
};

}  // namespace atest
