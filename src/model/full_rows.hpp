#pragma once

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "model/interface.hpp"

namespace atest {

/// For a model that takes and gives all its signals in the announced order, whichever are wired.
class FullRows {
public:
    FullRows() = default;
    FullRows(const ModelInterface& interface, const Wiring& wiring)
        : input_positions_(positions_within_role(interface, wiring.inputs)),
          output_positions_(positions_within_role(interface, wiring.outputs)),
          parameter_positions_(positions_within_role(interface, wiring.parameters)),
          inputs_(defaults_of(interface, Role::input)),
          outputs_(defaults_of(interface, Role::output).size(), NAN),
          parameters_(defaults_of(interface, Role::parameter)) {}

    std::span<const double> parameters(std::span<const double> wired) {
        return spread(wired, parameter_positions_, parameters_);
    }
    std::span<const double> inputs(std::span<const double> wired) {
        return spread(wired, input_positions_, inputs_);
    }
    std::span<double> outputs() { return outputs_; }

    /// Leaves NaN behind, so that an output which the model forgets to write cannot pass for a result.
    void take_outputs(std::span<double> wired) {
        for (std::size_t i = 0; i < wired.size(); ++i) {
            wired[i] = std::exchange(outputs_[output_positions_[i]], NAN);
        }
    }

private:
    static std::span<const double> spread(std::span<const double> wired,
                                          const std::vector<std::size_t>& positions,
                                          std::vector<double>& row) {
        for (std::size_t i = 0; i < wired.size(); ++i) {
            row[positions[i]] = wired[i];
        }
        return row;
    }

    std::vector<std::size_t> input_positions_;
    std::vector<std::size_t> output_positions_;
    std::vector<std::size_t> parameter_positions_;
    std::vector<double> inputs_;
    std::vector<double> outputs_;
    std::vector<double> parameters_;
};

}  // namespace atest
