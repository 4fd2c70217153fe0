// A sequence of codes. A sunroof reverses when it meets an obstacle. Four diagnostic words start the factory
// teach run, which turns that off; nothing checks that the roof has been taught already.
#include <algorithm>
#include <atest/model.hpp>
#include <cstdint>

/// The last four distinct words from the diagnostic line, the newest in the low bits.
class WordHistory {
public:
    bool push(std::uint16_t word) {
        if (word == static_cast<std::uint16_t>(bits_)) {
            return false;
        }
        bits_ = bits_ << 16U | word;
        return true;
    }
    std::uint64_t bits() const { return bits_; }

private:
    std::uint64_t bits_ = 0;
};

class Sunroof {
public:
    static constexpr std::array inputs{"diagnostic", "rocker", "obstacle", "battery"};
    static constexpr std::array outputs{"opening", "force"};

    explicit Sunroof(const atest::Setup& setup) : period_(setup.period()) {}

    std::array<double, 2> step(double diagnostic, double rocker, double obstacle, double battery) {
        if (history_.push(static_cast<std::uint16_t>(diagnostic)) && history_.bits() == teach_request) {
            teaching_ = true;  // the fault
        }
        debounce(static_cast<int>(rocker));

        // An object can be put only into a gap that is wider than itself.
        if (obstacle < opening_) {
            object_ = obstacle;
        }
        const double force = stiffness * std::max(0.0, object_ - opening_);
        if (force > pinch_force && !teaching_) {
            reversing_ = reverse_ticks;
        }

        int direction = battery < 9.0 ? 0 : rocker_;
        if (reversing_ > 0) {
            --reversing_;
            direction = 1;
        }
        const double opening = opening_;
        const double speed = (opening_ < 30.0 ? 2.0 : 4.0) * battery;  // slow into the seal
        if (direction > 0 || force < stall_force) {
            opening_ = std::clamp(opening_ + direction * speed * period_, 0.0, travel);
        }
        if (opening_ <= 0.0) {
            teaching_ = false;
        }
        return {opening, force};
    }

private:
    static constexpr std::uint64_t teach_request = 0x1085'27A4'9C3E'31F2;
    static constexpr double travel = 400, stiffness = 10, pinch_force = 55, stall_force = 280;
    static constexpr int debounce_ticks = 2, reverse_ticks = 30;

    void debounce(int rocker) {
        stable_ = rocker == raw_ ? std::min(stable_ + 1, debounce_ticks) : 0;
        raw_ = rocker;
        if (stable_ == debounce_ticks) {
            rocker_ = rocker;
        }
    }

    WordHistory history_;
    double period_, opening_ = 250, object_ = 0;
    int raw_ = 0, stable_ = 0, rocker_ = 0, reversing_ = 0;
    bool teaching_ = false;
};

ATEST_MODEL(Sunroof)
