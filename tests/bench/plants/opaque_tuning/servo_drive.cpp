// A sequence of codes. A servo drive takes command words from a field bus. Three service words in a row
// start the factory's encoder alignment, whose current is applied behind the limiter.
#include <algorithm>
#include <atest/model.hpp>
#include <cmath>
#include <cstdint>

class ServoDrive {
public:
    static constexpr std::array inputs{"command", "demand", "load"};
    static constexpr std::array outputs{"current", "speed"};

    explicit ServoDrive(const atest::Setup& setup) : period_(setup.period()) {}

    std::array<double, 2> step(double command, double demand, double load) {
        const double speed = speed_;
        const auto word = static_cast<std::uint16_t>(command);
        if (word != last_word_) {
            obey(word);
            follow_service(word);
            last_word_ = word;
        }
        if (service_ != Service::locked && ++service_ticks_ > service_timeout) {
            service_ = Service::locked;
        }

        double current = regulate(mode_ == Mode::running ? demand : 0);
        if (service_ == Service::aligning) {
            current = alignment_current;  // the fault
        }
        heat_ += period_ / 2 * (current * current - heat_);
        speed_ += period_ * (900 * current - (0.4 + 2 * load) * speed_);
        return {current, speed};
    }

private:
    enum class Mode { running, stopping, coasting };
    enum class Service { locked, addressed, unlocked, aligning };

    static constexpr std::uint16_t idle = 0x0000, quick_stop = 0x0002, shut_down = 0x0006, run = 0x000F;
    static constexpr std::uint16_t service_address = 0x4D53, service_key = 0xB62E, align_encoder = 0x71C8;
    static constexpr int service_timeout = 60;  ///< ticks from one service word to the next
    static constexpr double peak_current = 10, rated_current = 6, alignment_current = 14;

    void obey(std::uint16_t word) {
        switch (word) {
            case quick_stop:
                mode_ = mode_ == Mode::running ? Mode::stopping : mode_;
                break;
            case shut_down:
                mode_ = Mode::coasting;
                break;
            case run:
                mode_ = Mode::running;
                break;
            default:
                break;
        }
    }

    void follow_service(std::uint16_t word) {
        if (word == idle) {
            return;
        }
        service_ticks_ = 0;
        switch (service_) {
            case Service::addressed:
                service_ = word == service_key ? Service::unlocked : Service::locked;
                break;
            case Service::unlocked:
                service_ = word == align_encoder ? Service::aligning : Service::locked;
                break;
            default:
                service_ = word == service_address ? Service::addressed : Service::locked;
                break;
        }
    }

    double regulate(double target) {
        if (mode_ == Mode::stopping && std::abs(speed_) < 20) {
            mode_ = Mode::coasting;
        }
        if (mode_ == Mode::coasting) {
            integral_ = 0;
            reference_ = speed_;
            return 0;
        }
        const double ramp = (mode_ == Mode::stopping ? 12000 : 6000) * period_;
        reference_ += std::clamp(target - reference_, -ramp, ramp);
        const double limit = heat_ > rated_current * rated_current ? rated_current : peak_current;
        const double error = reference_ - speed_;
        integral_ = std::clamp(integral_ + 0.08 * error * period_, -limit, limit);
        return std::clamp(0.02 * error + integral_, -limit, limit);
    }

    double period_;
    Mode mode_ = Mode::running;
    Service service_ = Service::locked;
    std::uint16_t last_word_ = idle;
    int service_ticks_ = 0;
    double reference_ = 0, integral_ = 0, heat_ = 0, speed_ = 0;
};

ATEST_MODEL(ServoDrive)
