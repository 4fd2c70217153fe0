// A steam condenser under a recurrent neural network: the benchmark of Yaghoubi and Fainekos (HSCC 2019).
#include <algorithm>
#include <atest/model.hpp>

#include "../common/integration.hpp"
#include "../common/table.hpp"

namespace condenser {
namespace {

constexpr std::array<double, 7> pressures{50, 60, 70, 80, 90, 100, 110};
constexpr std::array boiling_points{81.3167, 85.9258, 89.9315, 93.4854, 96.6870, 99.6059, 102.2923};
constexpr std::array latent_heats{2305.42, 2293.64, 2283.30, 2274.05, 2265.65, 2257.92, 2250.76};
constexpr double inlet_temperature = 60;
constexpr double nominal_flow = 107.8880952381;

struct Neuron {
    double input_weight, bias;
    std::array<double, 6> feedback_weights;  ///< of the three first lags, then the three second lags
    double output_weight;
};

constexpr std::array<Neuron, 3> neurons{{
    {-0.36932254958803395,
     0.40129050296348601,
     {0.44769854454577174, 1.1961840315574388, 1.1412233787458486, 0.72001623019786209, -0.37547125154051064,
      -0.61546760904874331},
     -0.22749313555095124},
    {0.37111199431650393,
     -0.12475735064274925,
     {-0.16668730359454359, -0.016432941671533533, -0.22132796342367161, -0.037206224095552992,
      0.059874671921603305, 0.080202592729115826},
     2.0804967759906643},
    {-0.52736280584118833,
     -1.3584541012442735,
     {0.24187644262601646, -0.66963285238228187, -1.0984401489322673, 0.029109804692608397,
      1.3722216833345802, 0.66166906669524039},
     -0.56644809886208158},
}};

/// The places in a State. Each neuron has two lags.
enum : std::size_t { pressure, sensed_pressure, temperature, flow, first_lags, second_lags = first_lags + 3 };
using State = std::array<double, second_lags + 3>;

/// tanh through exp, which is several times faster than the library's.
double activation(double x) {
    return 1 - 2 / (std::exp(2 * x) + 1);
}

/// Fills in the rates of the network's lags and returns the extra cooling water that it asks for.
double control(const State& x, double set_point, State& rate) {
    constexpr double lowest_error = -3.7742393716738434, highest_error = 5.7997431225043385;
    constexpr double lowest_flow = -30.855068745036114, highest_flow = 66.879264965962932;
    const double input =
        (x[sensed_pressure] - set_point - lowest_error) * (2 / (highest_error - lowest_error)) - 1;
    double output = -0.33227866684137108;
    for (std::size_t i = 0; i < neurons.size(); ++i) {
        double sum = neurons[i].input_weight * input + neurons[i].bias;
        for (std::size_t j = 0; j < neurons[i].feedback_weights.size(); ++j) {
            sum += neurons[i].feedback_weights[j] * x[first_lags + j];
        }
        const double activity = activation(sum);
        rate[first_lags + i] = activity - 10 * x[first_lags + i];
        rate[second_lags + i] = x[first_lags + i] - 10 * x[second_lags + i];
        output += neurons[i].output_weight * activity;
    }
    return (output + 1) / 2 * (highest_flow - lowest_flow) + lowest_flow;
}

double heat_flow(const State& x, double boiling_point) {
    const double resistance = 0.0872924756541668 * std::pow(x[flow], -0.8) + 0.00073786772008033;
    const double log_ratio = std::log((boiling_point - inlet_temperature) / (boiling_point - x[temperature]));
    return (x[temperature] - inlet_temperature) / (log_ratio * resistance);
}

class Condenser {
public:
    static constexpr std::array inputs{"Fs"};
    static constexpr std::array outputs{"T", "Fcw", "Q", "pressure"};

    explicit Condenser(const atest::Setup& setup) : steps_(setup.period(), 0.01), clock_(steps_.length) {}

    std::array<double, 4> step(double steam) {
        const double heat = heat_flow(state_, axis_.locate(state_[pressure]).in(boiling_points));
        const std::array now{state_[temperature], state_[flow], heat, state_[sensed_pressure]};
        for (long i = 0; i < steps_.count; ++i) {
            const double set_point = clock_.has_reached(2) ? 87 : 90;
            examples::runge_kutta(state_, steps_.length,
                                  [&](const State& x) { return slope(x, steam, set_point); });
            clock_.advance();
        }
        return now;
    }

private:
    State slope(const State& x, double steam, double set_point) {
        const examples::Place place = axis_.locate(x[pressure]);
        const double boiling_point = place.in(boiling_points);
        const double heat = heat_flow(x, boiling_point);
        State rate;
        rate[pressure] = 0.461526 / 3 * boiling_point * (steam - heat / place.in(latent_heats));
        rate[sensed_pressure] = 2 * (x[pressure] - x[sensed_pressure]);
        rate[temperature] = (heat * (1 / 4.2) + x[flow] * (inlet_temperature - x[temperature])) * (1.0 / 500);
        rate[flow] = std::clamp(nominal_flow + control(x, set_point, rate), 0.0, 200.0) - x[flow];
        return rate;
    }

    examples::SubSteps steps_;
    examples::Clock clock_;
    examples::Axis<pressures> axis_;
    State state_{90, 90, 80, nominal_flow};
};

}  // namespace
}  // namespace condenser

ATEST_MODEL(condenser::Condenser)
