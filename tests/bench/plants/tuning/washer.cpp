// A mode sequence. A washing machine tops up its water on entering a phase, and a button that does not fit
// the phase drains the drum. One path through the phases never passes the drain.
#include <algorithm>
#include <atest/model.hpp>

class Washer {
public:
    static constexpr std::array inputs{"button"};
    static constexpr std::array outputs{"water"};

    explicit Washer(const atest::Setup& setup) : period_(setup.period()) {}

    std::array<double, 1> step(double pressed) {
        const double now = water_;
        const auto button = static_cast<Button>(pressed);
        if (button != held_ && button != Button::none) {
            press(button);
        }
        held_ = button;
        water_ += std::clamp(target_ - water_, -drain_rate * period_, fill_rate * period_);
        return {now};
    }

private:
    enum class Button { none, start, pause, soak, rinse, spin };
    enum class Phase {
        idle,
        washing,
        paused,
        soaking,
        rewashing,
        rinsing,
        rinse_hold,
        last_rinse,
        softening
    };

    struct Rule {
        Phase from;
        Button button;
        Phase to;
        double litres;
    };

    static constexpr double fill_rate = 3, drain_rate = 10;
    static constexpr std::array<Rule, 10> rules{{
        {Phase::idle, Button::start, Phase::washing, 12},
        {Phase::washing, Button::pause, Phase::paused, 2},
        {Phase::washing, Button::rinse, Phase::last_rinse, 6},
        {Phase::paused, Button::start, Phase::washing, -2},
        {Phase::paused, Button::soak, Phase::soaking, 8},
        {Phase::soaking, Button::start, Phase::rewashing, 6},
        {Phase::rewashing, Button::rinse, Phase::rinsing, 6},
        {Phase::rinsing, Button::pause, Phase::rinse_hold, 2},
        {Phase::rinse_hold, Button::rinse, Phase::last_rinse, 6},
        {Phase::last_rinse, Button::soak, Phase::softening, 8},
    }};

    void press(Button button) {
        const auto rule = std::find_if(rules.begin(), rules.end(),
                                       [&](const Rule& r) { return r.from == phase_ && r.button == button; });
        phase_ = rule == rules.end() ? Phase::idle : rule->to;
        target_ = rule == rules.end() ? 0 : target_ + rule->litres;
    }

    double period_;
    Button held_ = Button::none;
    Phase phase_ = Phase::idle;
    double target_ = 0, water_ = 0;
};

ATEST_MODEL(Washer)
