#include "search/adaptive/surrogate.hpp"

#include "search/rig.hpp"
#include "testing/catch.hpp"

namespace atest {
namespace {

Trace shaken_oscillator(Random& random) {
    Trace trace(2, 40);
    for (std::size_t t = 0; t < trace.length(); ++t) {
        trace[first_signal][t] = t == 0 ? 0 : random.uniform(-1, 1);
        oscillator(trace, t);
    }
    return trace;
}

TrainingSet three_shakes(Random& random) {
    return {{first_signal},
            {second_signal},
            {shaken_oscillator(random), shaken_oscillator(random), shaken_oscillator(random)},
            {1, 1, 1}};
}

TEST_CASE("a surrogate learns a linear plant, and predicts an input that it has not seen") {
    Random random(1);
    Surrogate surrogate(three_shakes(random), {.order = 2, .centred = GENERATE(false, true), .ridge = 1e-10},
                        random);
    const Trace actual = shaken_oscillator(random);
    Trace predicted = actual;
    std::ranges::fill(predicted[second_signal], 0);
    surrogate.predict(predicted, 0);
    for (std::size_t t = 0; t < actual.length(); ++t) {
        CHECK(predicted[second_signal][t] == Approx(actual[second_signal][t]).margin(1e-4));
    }
}

TEST_CASE("a surrogate of the wrong form is still exact on its reference, and its slopes match differences") {
    Random random(2);
    const TrainingSet data = three_shakes(random);
    Surrogate surrogate(data, {.order = 1, .hinges = 6, .ridge = 1e-2}, random);
    Trace predicted = data.traces.front();
    surrogate.predict(predicted, 0);
    CHECK(predicted[second_signal][39] == Approx(data.traces.front()[second_signal][39]));

    // Off the training data, where no hinge is exactly at its bend.
    std::ranges::for_each(predicted[first_signal], [](double& value) { value *= 0.9; });
    surrogate.predict(predicted, 0);
    Trace slopes(2, 40);
    surrogate.differentiate(predicted, 30, std::array{0.0, 1.0}, slopes);
    for (const std::size_t t : {22, 27, 29, 35}) {
        Trace moved = predicted;
        moved[first_signal][t] += 1e-7;
        surrogate.predict(moved, t);
        CHECK(slopes[first_signal][t] ==
              Approx((moved[second_signal][30] - predicted[second_signal][30]) / 1e-7).margin(1e-5));
    }
}

}  // namespace
}  // namespace atest
