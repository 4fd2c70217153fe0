// A hidden count. A burner control purges its chamber before each ignition, and logs each loss of flame.
// The entry that finds the log full lands on the purge timer, so that the next ignition comes at once.
#include <algorithm>
#include <atest/model.hpp>

class GasBurner {
public:
    static constexpr std::array inputs{"setpoint", "gas_pressure", "draw"};
    static constexpr std::array outputs{"valve", "fan", "water"};

    explicit GasBurner(const atest::Setup& setup) : period_(static_cast<float>(setup.period())) {}

    std::array<double, 3> step(double setpoint, double gas_pressure, double draw) {
        const float water = water_;
        const float error = static_cast<float>(setpoint) - water_;
        if (error > 3.0F) {
            wants_heat_ = true;
        } else if (error < -3.0F || water_ > 88.0F) {
            wants_heat_ = false;
        }
        sequence();

        const bool valve = state_ == State::igniting || state_ == State::burning;
        float fan = state_ == State::standby ? 0.0F : 1.0F;
        if (valve) {
            fan = state_ == State::igniting ? 0.4F : std::clamp(0.3F + 0.05F * error, 0.3F, 1.0F);
        }
        const bool flame = valve && gas_pressure > 9.0;
        ionisation_ += 0.6F * ((flame ? 5.0F : 0.0F) - ionisation_);
        const float loss = (0.004F + 0.02F * static_cast<float>(draw)) * (water_ - 12.0F);
        water_ += period_ * ((flame ? 0.9F * fan : 0.0F) - loss);
        return {valve ? 1.0 : 0.0, fan, water};
    }

private:
    enum class State { standby, purging, igniting, burning, locked_out };

    static constexpr int purge_ticks = 6, safety_ticks = 5, proving_ticks = 2, lockout_ticks = 40;
    static constexpr int max_trials = 3, log_size = 32;
    static constexpr float flame_threshold = 1.5F;  ///< microamperes

    void enter(State state, int ticks) {
        state_ = state;
        timer_ = ticks;
    }

    void sequence() {
        timer_ = std::max(0, timer_ - 1);
        proven_ = ionisation_ > flame_threshold ? proven_ + 1 : 0;
        switch (state_) {
            case State::standby:
                if (wants_heat_) {
                    enter(State::purging, purge_ticks);
                }
                break;
            case State::purging:
                if (timer_ == 0) {
                    enter(wants_heat_ ? State::igniting : State::standby, safety_ticks);
                }
                break;
            case State::igniting:
                if (proven_ >= proving_ticks) {
                    trials_ = 0;
                    enter(State::burning, 0);
                } else if (timer_ == 0 && ++trials_ < max_trials) {
                    enter(State::purging, purge_ticks);
                } else if (timer_ == 0) {
                    enter(State::locked_out, lockout_ticks);
                }
                break;
            case State::burning:
                if (!wants_heat_) {
                    enter(State::purging, purge_ticks);
                } else if (proven_ == 0) {
                    enter(State::purging, purge_ticks);
                    log_flame_loss();
                }
                break;
            case State::locked_out:
                if (timer_ == 0) {
                    trials_ = 0;
                    enter(State::standby, 0);
                }
                break;
        }
    }

    void log_flame_loss() {
        if (++logged_ > log_size) {
            logged_ = 0;
            timer_ = 0;  // the fault
        }
    }

    float period_;
    State state_ = State::standby;
    int timer_ = 0, proven_ = 0, trials_ = 0, logged_ = 0;
    float ionisation_ = 0, water_ = 30;
    bool wants_heat_ = false;
};

ATEST_MODEL(GasBurner)
