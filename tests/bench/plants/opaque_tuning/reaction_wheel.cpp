// A sequence of codes. A satellite's reaction wheel takes telecommands, some of which are several words long.
// The three words of the ground overspeed test are still in the flight table, and raise the speed limit.
#include <algorithm>
#include <atest/model.hpp>
#include <cmath>
#include <cstdint>

class ReactionWheel {
public:
    static constexpr std::array inputs{"telecommand", "demand", "bus_voltage"};
    static constexpr std::array outputs{"speed", "torque"};

    explicit ReactionWheel(const atest::Setup& setup) : period_(setup.period()) {}

    std::array<double, 2> step(double telecommand, double demand, double bus_voltage) {
        receive(static_cast<std::uint16_t>(telecommand));
        powered_ = bus_voltage > (powered_ ? 22.0 : 23.5);

        double wanted = mode_ == Mode::torque ? demand : 0.0;
        if (mode_ == Mode::despin) {
            wanted = std::clamp(-0.001 * speed_, -max_torque, max_torque);
        }
        // Tapered, so that the attitude loop sees no step at saturation.
        if (wanted * speed_ > 0) {
            wanted *= std::clamp((limit_ - std::abs(speed_)) / taper, 0.0, 1.0);
        }
        const double torque = powered_ ? wanted : 0.0;
        const double speed = speed_;
        speed_ += period_ * (2000.0 * torque - 0.002 * speed_);
        return {speed, torque};
    }

private:
    enum class Mode { torque, coast, despin };

    struct Command {
        std::array<std::uint16_t, 3> words;
        std::size_t length;
        Mode mode;
        double limit;
    };

    static constexpr double max_torque = 0.2, taper = 500, flight_limit = 6000;
    static constexpr int word_timeout = 20;
    static constexpr std::array<Command, 4> commands{{
        {{0x1A01}, 1, Mode::torque, flight_limit},
        {{0x1A02}, 1, Mode::coast, flight_limit},
        {{0x2B40, 0x61D3}, 2, Mode::despin, flight_limit},
        {{0x7E15, 0xB2C8, 0x4D97}, 3, Mode::torque, 7500},  // the fault
    }};

    void receive(std::uint16_t word) {
        // The receiver holds each word until the next one comes.
        if (word == std::exchange(last_word_, word)) {
            if (++silence_ > word_timeout) {
                matched_.fill(0);
            }
            return;
        }
        silence_ = 0;
        for (std::size_t i = 0; i != commands.size(); ++i) {
            const Command& command = commands[i];
            if (word == command.words[matched_[i]]) {
                ++matched_[i];
            } else {
                matched_[i] = word == command.words[0] ? 1 : 0;
            }
            if (matched_[i] == command.length) {
                matched_[i] = 0;
                mode_ = command.mode;
                limit_ = command.limit;
            }
        }
    }

    double period_, speed_ = 0, limit_ = flight_limit;
    Mode mode_ = Mode::torque;
    std::array<std::size_t, commands.size()> matched_{};
    std::uint16_t last_word_ = 0;
    int silence_ = 0;
    bool powered_ = false;
};

ATEST_MODEL(ReactionWheel)
